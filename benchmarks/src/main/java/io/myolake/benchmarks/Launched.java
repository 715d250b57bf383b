package io.myolake.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The myolake command in a process of its own, on a new home. */
final class Launched implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final Process process;
  private final Path log;

  Launched(Path home, String... args) throws IOException {
    log = Files.createTempFile(home.resolveSibling(""), args[0], ".log");
    List<String> command = new ArrayList<>(List.of(System.getProperty("myolake.command")));
    command.addAll(List.of(args));
    command.addAll(List.of("--home", home.toString()));
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Waits until it says something, and gives the pattern's first group. */
  String await(String pattern) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      boolean alive = process.isAlive();
      Matcher said = Pattern.compile(pattern).matcher(Files.readString(log));
      if (said.find()) {
        return said.group(1);
      }
      if (!alive || System.nanoTime() - deadline > 0) {
        throw new IOException("Cannot run the benchmark: " + Files.readString(log));
      }
      Thread.sleep(100);
    }
  }

  ProcessHandle handle() {
    return process.toHandle();
  }

  /** Asks it to end, and waits for that. */
  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
