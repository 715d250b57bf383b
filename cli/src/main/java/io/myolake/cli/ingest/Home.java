package io.myolake.cli.ingest;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/**
 * The folder with everything that Myolake keeps: the lake, the broker's log and the job's state.
 */
public record Home(Path folder) {
  private static final String VERSION_FILE = "myolake.version";
  private static final int VERSION = 1;

  /** The catalog and the warehouse. */
  public Path lake() {
    return folder.resolve("lake");
  }

  Path kafka() {
    return folder.resolve("kafka");
  }

  Path state() {
    return folder.resolve("state");
  }

  Path scratch() {
    return folder.resolve("scratch");
  }

  Path log() {
    return folder.resolve("myolake.log");
  }

  /** Fails if a later Myolake has made the home. */
  public void checkVersion() throws IOException {
    Path file = folder.resolve(VERSION_FILE);
    String version = Files.isRegularFile(file) ? Files.readString(file).strip() : "";
    if (!version.isEmpty() && !version.equals(String.valueOf(VERSION))) {
      throw new IOException(
          "Cannot open home "
              + folder
              + " of version "
              + version
              + ": this Myolake reads up to version "
              + VERSION
              + ". Upgrade it");
    }
  }

  /**
   * Makes the home if need be, and holds it until the result is closed or the process ends.
   *
   * @param waiting is called if another process has it, before waiting for that one
   */
  Closeable lock(Runnable waiting) throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new IOException("Cannot use " + folder + " as the home: it is not a folder");
    }
    Files.createDirectories(folder);
    FileChannel channel =
        FileChannel.open(
            folder.resolve("myolake.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() == null) {
        waiting.run();
        channel.lock();
      }
      claim();
      return channel;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private void claim() throws IOException {
    checkVersion();
    Path file = folder.resolve(VERSION_FILE);
    if (!Files.exists(file)) {
      for (Path own : List.of(lake(), kafka(), state(), scratch())) {
        if (Files.exists(own)) {
          throw new IOException(
              "Cannot use "
                  + folder
                  + " as the home: it has a "
                  + own.getFileName()
                  + " that is not Myolake's. Choose another with --home");
        }
      }
      Files.writeString(file, VERSION + "\n");
    }
  }
}
