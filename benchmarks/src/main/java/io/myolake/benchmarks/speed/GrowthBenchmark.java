package io.myolake.benchmarks.speed;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.Landing;
import io.myolake.lakehouse.internal.upkeep.UpkeepRounds;
import io.myolake.signal.Doubles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.StreamSupport;
import org.apache.iceberg.SnapshotSummary;

/** What must not grow with the number of subjects, or with the days that are stored. */
final class GrowthBenchmark {
  private static final int ROUNDS = 3;

  private GrowthBenchmark() {}

  static void subjects(BenchmarkContext bench) throws IOException, InterruptedException {
    bench.report(
        Figure.of(
                "`run` on 1,000 subjects of 60 s",
                EdfBenchmark.time(bench, "many", 1000, 1, 1, 60),
                "s")
            .against("16 with as many samples", EdfBenchmark.time(bench, "few", 16, 1, 1, 3750))
            .atMost(1.15));
    bench.report(
        Figure.of("Data files of a commit with 1,000 subjects", files(bench, 1000), "files")
            .against("with 10", files(bench, 10))
            .atMost(1));
  }

  /** The most of any commit, when each subject has sent a second. */
  private static double files(BenchmarkContext bench, int subjects) throws IOException {
    Path home = bench.folder().resolve("commit-" + subjects);
    BacklogBenchmark.drain(home, subjects, List.of(1));
    try (Lake lake = Lake.open(home.resolve("lake"))) {
      return Landing.tables().stream()
          .mapToDouble(
              name ->
                  StreamSupport.stream(lake.table(name).snapshots().spliterator(), false)
                      .mapToDouble(
                          commit ->
                              Double.parseDouble(
                                  commit
                                      .summary()
                                      .getOrDefault(SnapshotSummary.ADDED_FILES_PROP, "0")))
                      .max()
                      .orElse(0))
          .sum();
    }
  }

  /**
   * Each home has 2 subjects with 30 s a day. Days are then added one by one, each followed by a
   * service's round of upkeep.
   */
  static void history(BenchmarkContext bench) throws IOException, InterruptedException {
    int[] days = {100, 1000};
    double[][] runs = new double[days.length][ROUNDS];
    double[][] rounds = new double[days.length][ROUNDS];
    List<UpkeepRounds> services = List.of(new UpkeepRounds(), new UpkeepRounds());
    for (int age = 0; age < days.length; age++) {
      EdfBenchmark.time(bench, "days-" + days[age], 2, 1, days[age], 30);
      // A service's first round lists every file, and its second finishes the days that are over.
      round(bench, days[age], services.get(age));
      round(bench, days[age], services.get(age));
    }
    for (int i = 0; i < ROUNDS; i++) {
      for (int age = 0; age < days.length; age++) {
        runs[age][i] = EdfBenchmark.time(bench, "days-" + days[age], 2, days[age] + 1 + i, 1, 30);
        rounds[age][i] = round(bench, days[age], services.get(age));
      }
    }
    bench.report(
        Figure.of("One more day's `run` after 1,000 days", Doubles.quantile(runs[1], 0.5), "s")
            .against("after 100", Doubles.quantile(runs[0], 0.5))
            .atMost(1.2));
    bench.report(
        Figure.of("The round of upkeep after it", Doubles.quantile(rounds[1], 0.5), "s")
            .against("after 100", Doubles.quantile(rounds[0], 0.5))
            .atMost(1.2));
    bench.report(
        Figure.of(
                "`maintain`, which also lists every file",
                CommandProcess.time(bench.folder().resolve("days-1000"), "maintain"),
                "s")
            .against(
                "after 100", CommandProcess.time(bench.folder().resolve("days-100"), "maintain")));
  }

  private static double round(BenchmarkContext bench, int days, UpkeepRounds service)
      throws IOException {
    long began = System.nanoTime();
    try (Lake lake = Lake.open(bench.folder().resolve("days-" + days).resolve("lake"))) {
      service.next(lake, Duration.ZERO, Duration.ZERO);
    }
    return BenchmarkContext.secondsSince(began);
  }
}
