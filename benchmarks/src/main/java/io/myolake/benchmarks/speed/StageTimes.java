package io.myolake.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Shares the processor time of {@code up} out among its stages, by the names of its threads. */
final class StageTimes {
  /** Linux gives a thread's time in hundredths of a second. */
  private static final double TICKS = 100;

  /** It also keeps only 15 characters of a name. */
  enum Stage {
    BROKER("the broker", "data-plane", "executor-", "kafka-scheduler"),
    SOURCE("reading from Kafka", "Source", "OutputFlusher"),
    ENGINE("the engine", "subjects"),
    LIVE("the live topic", "myolake-live", "kafka-producer"),
    FILES("landing files", "myolake-parquet"),
    COMMITS("checkpoints and commits", "AsyncOperations", "commit", "jobmanager-io"),
    UPKEEP("upkeep", "myolake-upkeep"),
    JAVA("Java's collector and compilers", "GC Thread", "G1 ", "VM Thread", "C1 ", "C2 ");

    final String label;

    @SuppressWarnings("ImmutableEnumChecker") // The list cannot be changed.
    private final List<String> threads;

    Stage(String label, String... threads) {
      this.label = label;
      this.threads = List.of(threads);
    }

    private boolean has(String thread) {
      return threads.stream().anyMatch(thread::startsWith);
    }
  }

  private StageTimes() {}

  /** The seconds so far, of the threads that are alive. Empty but on Linux. */
  static Map<Stage, Double> of(ProcessHandle process) throws IOException {
    Map<Stage, Double> seconds = new EnumMap<>(Stage.class);
    Path tasks = Path.of("/proc", String.valueOf(process.pid()), "task");
    if (!Files.isDirectory(tasks)) {
      return seconds;
    }
    List<Path> threads;
    try (Stream<Path> listed = Files.list(tasks)) {
      threads = listed.toList();
    }
    for (Path thread : threads) {
      String stat;
      try {
        stat = Files.readString(thread.resolve("stat"));
      } catch (IOException ended) {
        continue;
      }
      int end = stat.lastIndexOf(')');
      String name = stat.substring(stat.indexOf('(') + 1, end);
      String[] fields = stat.substring(end + 2).split(" ", -1);
      double own = (Double.parseDouble(fields[11]) + Double.parseDouble(fields[12])) / TICKS;
      Stream.of(Stage.values())
          .filter(stage -> stage.has(name))
          .forEach(stage -> seconds.merge(stage, own, Double::sum));
    }
    return seconds;
  }
}
