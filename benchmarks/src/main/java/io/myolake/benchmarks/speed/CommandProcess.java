package io.myolake.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The myolake command in a process of its own, on a new home. */
final class CommandProcess implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final Process process;
  private final Path log;

  CommandProcess(Path home, List<String> args) throws IOException {
    log = Files.createTempFile(home.resolveSibling(""), args.get(0), ".log");
    List<String> command = new ArrayList<>(List.of(System.getProperty("myolake.command")));
    command.addAll(args);
    command.addAll(List.of("--home", home.toString()));
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  /** Runs a command that must succeed, and gives its seconds. */
  static double time(Path home, String... args) throws IOException, InterruptedException {
    long began = System.nanoTime();
    try (CommandProcess command = new CommandProcess(home, List.of(args))) {
      if (command.process.waitFor() != 0) {
        command.check();
      }
      return BenchmarkContext.secondsSince(began);
    }
  }

  /** Fails if it has ended. */
  void check() throws IOException {
    if (!process.isAlive()) {
      throw new IOException("Cannot run the benchmark: " + Files.readString(log));
    }
  }

  static double cpuSeconds(ProcessHandle process) {
    return (double) process.info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
  }

  /** The most memory that a process has held; NaN but on Linux. */
  static double peakBytes(ProcessHandle process) throws IOException {
    Path status = Path.of("/proc", String.valueOf(process.pid()), "status");
    Matcher peak =
        Pattern.compile("VmHWM:\\s*(\\d+)")
            .matcher(Files.exists(status) ? Files.readString(status) : "");
    return peak.find() ? 1024 * Double.parseDouble(peak.group(1)) : Double.NaN;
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
