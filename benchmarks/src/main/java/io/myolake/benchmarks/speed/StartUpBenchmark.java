package io.myolake.benchmarks.speed;

import io.myolake.signal.Doubles;
import java.io.IOException;
import java.nio.file.Path;

/** Times the commands that people wait for. */
final class StartUpBenchmark {
  private StartUpBenchmark() {}

  static void run(BenchmarkContext bench) throws IOException, InterruptedException {
    Path home = bench.folder().resolve("home");
    Path file =
        EdfStudy.write(bench.folder().resolve("files"), 1, 1, 1, 60).resolveSibling("p0-1.edf");
    double[] demos = new double[3];
    for (int i = 0; i < demos.length; i++) {
      demos[i] = CommandProcess.time(i == 0 ? home : bench.folder().resolve("demo-" + i), "demo");
    }
    bench.report(Figure.of("`--help`", median(home, "--help"), "s").atMost(0.7));
    bench.report(
        Figure.of("`inspect` of a minute of EDF", median(home, "inspect", file.toString()), "s")
            .atMost(0.7));
    bench.report(
        Figure.of(
                "`sql` on the demo's features",
                median(home, "sql", "select label, avg(rms[1]) from features group by all"),
                "s")
            .atMost(3));
    bench.report(Figure.of("`demo`", Doubles.quantile(demos, 0.5), "s").atMost(20));
  }

  /** In seconds, of five runs. */
  static double median(Path home, String... args) throws IOException, InterruptedException {
    double[] seconds = new double[5];
    for (int i = 0; i < seconds.length; i++) {
      seconds[i] = CommandProcess.time(home, args);
    }
    return Doubles.quantile(seconds, 0.5);
  }
}
