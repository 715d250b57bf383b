package io.myolake.cli.output;

import io.myolake.runtime.internal.home.LogFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.logging.ConsoleHandler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.Logger;

/** Where the logs of Kafka, Flink and Iceberg go: never to the console unless that is asked for. */
public final class Logs {
  private static final Logger ROOT = Logger.getLogger("");

  private Logs() {}

  /**
   * Keeps warnings and errors, or the level in the property myolake.logging, and shows them
   * nowhere.
   */
  public static void silence() {
    System.setProperty(
        "java.util.logging.SimpleFormatter.format", "%1$tFT%1$tT.%1$tL %4$s %3$s: %5$s%6$s%n");
    LogManager.getLogManager().reset();
    ROOT.setLevel(Level.parse(System.getProperty("myolake.logging", "WARNING")));
  }

  /** Shows them on standard error. */
  public static void show() {
    ROOT.addHandler(new ConsoleHandler());
  }

  /**
   * Writes them to a file until the result is closed. What it held, and each 16 MB, moves to
   * FILE.1.
   */
  public static Closeable toFile(Path file) throws IOException {
    return LogFile.open(file);
  }
}
