package io.myolake.benchmarks;

import io.myolake.benchmarks.faults.Campaign;
import io.myolake.benchmarks.speed.Costs;
import io.myolake.benchmarks.speed.Suite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The command behind {@code benchmarks/run}. */
public final class Benchmarks {
  private static final String USAGE =
      """
      Usage: benchmarks/run NAME
        costs BANDS SECONDS     What a live band costs in processor time, Kafka, state and tables, on the local cluster
        python                  The Python package beside DuckDB's own. Its python3 needs pyarrow, NumPy, duckdb and PyIceberg
        decay SET...            How well model_health finds the sessions in which a model has decayed
        beacon-speed            How fast 36 antennas at 780 kS/s are decoded and tracked, for 1 beacon and for 12
        beacon-noise [PLOT.svg] Lost packets and the error of position against noise, for 12 beacons
      """
          + Campaign.USAGE
          + Suite.USAGE;

  private Benchmarks() {}

  /** Runs the benchmark that is named, and prints its table. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Logger.getLogger("").setLevel(Level.SEVERE);
    switch (args.length == 0 ? "" : args[0]) {
      case "costs" -> Costs.run(number(args, 1, 100), number(args, 2, 240), System.out::println);
      case "beacon-speed" -> BeaconSpeed.run(System.out::println);
      case "beacon-noise" -> {
        String plot = BeaconNoise.run(System.out::println);
        if (args.length > 1) {
          Files.writeString(Path.of(args[1]), plot);
        }
      }
      case "faults" ->
          System.exit(
              Campaign.run(
                      number(args, 1, 10),
                      number(args, 2, 20),
                      number(args, 3, 1),
                      System.out::println)
                  ? 0
                  : 1);
      case "speed" -> {
        if (!Suite.run(List.of(args).subList(1, args.length), System.out::println)) {
          usage();
        }
      }
      default -> usage();
    }
  }

  private static int number(String[] args, int place, int usual) {
    if (args.length > place && !args[place].matches("[1-9]\\d{0,8}")) {
      usage();
    }
    return args.length > place ? Integer.parseInt(args[place]) : usual;
  }

  private static void usage() {
    System.err.print(USAGE);
    System.exit(2);
  }
}
