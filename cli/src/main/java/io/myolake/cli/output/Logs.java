package io.myolake.cli.output;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.ConsoleHandler;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;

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

  /** Writes them to a file, in place of what it held, until the result is closed. */
  public static Closeable toFile(Path file) throws IOException {
    Handler handler =
        new StreamHandler(Files.newOutputStream(file), new SimpleFormatter()) {
          @Override
          public synchronized void publish(LogRecord record) {
            super.publish(record);
            flush();
          }
        };
    ROOT.addHandler(handler);
    return () -> {
      ROOT.removeHandler(handler);
      handler.close();
    };
  }
}
