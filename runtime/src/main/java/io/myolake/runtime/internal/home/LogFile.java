package io.myolake.runtime.internal.home;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.logging.ErrorManager;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;

/** Keeps what Kafka, Flink and Iceberg log through java.util.logging. */
public final class LogFile {
  private static final Logger ROOT = Logger.getLogger("");
  private static final long MOST_BYTES = 16 << 20;

  private LogFile() {}

  /**
   * Writes them to a file until the result is closed. What it held, and each 16 MB, moves to
   * FILE.1.
   */
  public static Closeable open(Path file) throws IOException {
    Handler handler =
        new StreamHandler(begin(file), new SimpleFormatter()) {
          @Override
          public synchronized void publish(LogRecord record) {
            super.publish(record);
            flush();
            if (file.toFile().length() > MOST_BYTES) {
              try {
                setOutputStream(begin(file));
              } catch (IOException e) {
                reportError("Cannot begin a new log", e, ErrorManager.OPEN_FAILURE);
              }
            }
          }
        };
    ROOT.addHandler(handler);
    return () -> {
      ROOT.removeHandler(handler);
      handler.close();
    };
  }

  private static OutputStream begin(Path file) throws IOException {
    if (file.toFile().length() > 0) {
      Files.move(
          file,
          file.resolveSibling(file.getFileName() + ".1"),
          StandardCopyOption.REPLACE_EXISTING);
    }
    return Files.newOutputStream(file);
  }
}
