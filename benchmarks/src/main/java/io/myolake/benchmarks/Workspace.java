package io.myolake.benchmarks;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/** Ports and folders for what a benchmark starts. */
public final class Workspace {
  private Workspace() {}

  /** One of loopback that no outgoing connection can take meanwhile. */
  public static int freePort() throws IOException {
    while (true) {
      try (ServerSocket server =
          new ServerSocket(
              ThreadLocalRandom.current().nextInt(10_000, 20_000),
              1,
              InetAddress.getLoopbackAddress())) {
        return server.getLocalPort();
      } catch (BindException e) {
        // Try another.
      }
    }
  }

  /** Deletes a folder with all that is in it. */
  public static void delete(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
