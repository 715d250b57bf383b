package io.myolake.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Path;

/** Times {@code run} on EDF files, from the command's start to its end. */
final class EdfBenchmark {
  private static final int HOUR = 3600;

  private EdfBenchmark() {}

  static void files(BenchmarkContext bench) throws IOException, InterruptedException {
    int seconds = bench.number("hours", 16) * HOUR / 16;
    double start = time(bench, "start", 1, 1, 1, 1);
    double all = time(bench, "study", 8, 1, 2, seconds);
    Path home = bench.folder().resolve("study");
    BenchmarkContext.expect(home, "select count(*) from features", 16.0 * (20 * seconds - 3));
    bench.reportAgainstNumpy(
        "`run` on %d hours of EDF files, of 8 subjects, start-up aside"
            .formatted(16 * seconds / HOUR),
        16.0 * seconds * Bands.CHANNELS * Bands.RATE / (all - start),
        1);
    bench.reportCorrected(home);
  }

  /** Each run has the launcher's heap, which does not grow. */
  static void scale(BenchmarkContext bench) throws IOException, InterruptedException {
    bench.report(
        Figure.of("`run` on one file of 20 hours", time(bench, "long", 1, 1, 1, 20 * HOUR), "s")
            .against("2 hours", time(bench, "short", 1, 1, 1, 2 * HOUR))
            .atMost(11));
    GrowthBenchmark.subjects(bench);
    GrowthBenchmark.history(bench);
  }

  static double time(
      BenchmarkContext bench,
      String home,
      int subjects,
      int firstSession,
      int sessions,
      int seconds)
      throws IOException, InterruptedException {
    Path manifest =
        EdfStudy.write(
            bench.folder().resolve(home + "-files-" + firstSession),
            subjects,
            firstSession,
            sessions,
            seconds);
    return CommandProcess.time(
        bench.folder().resolve(home), "run", "--manifest", manifest.toString());
  }
}
