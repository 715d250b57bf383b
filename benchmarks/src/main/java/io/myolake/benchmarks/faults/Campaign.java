package io.myolake.benchmarks.faults;

import io.myolake.benchmarks.Workspace;
import io.myolake.lakehouse.Lake;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Runs rounds of faults. A seed fixes a round's faults and the pauses between them; what each then
 * meets depends on the machine. Rounds with an odd seed have their catalog in PostgreSQL.
 */
public final class Campaign {
  /** For the command's help. */
  public static final String USAGE =
      """
        faults [ROUNDS [FAULTS [SEED]]]
                                Strikes 10 homes 20 times each, from seed 1 on, and checks what is left. It needs PostgreSQL and prlimit
      """;

  private static final String PASSWORD = "campaign";

  private final Path folder;
  private final Launcher launcher;
  private final SimulatedStudy study;
  private final StoredRows undisturbed;

  /** Starts the myolake command. */
  public interface Launcher {
    /** The process must be Java's own, with both streams going to the log. */
    Process start(Path log, List<String> args) throws IOException;

    /** Runs one that no fault strikes, and gives its exit code. */
    default int run(Path log, List<String> args) throws IOException, InterruptedException {
      Process process = start(log, args);
      try {
        Installation.await(args.get(0), () -> process.waitFor(100, TimeUnit.MILLISECONDS));
        return process.exitValue();
      } finally {
        process.destroyForcibly();
      }
    }
  }

  /** What can strike, and how often. */
  public enum Fault {
    KILL_UP(2),
    KILL_COMMAND(2),
    FULL_DISK(1),
    LOST_ANSWERS(3),
    FLIP(3),
    CUT(2),
    DELETE(2),
    CATALOG(1);

    final int weight;

    Fault(int weight) {
      this.weight = weight;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * A round that has passed.
   *
   * @param lostFrames those that were named as lost, until they were sent again
   */
  public record Passed(List<Fault> faults, long lostFrames) {}

  /** Runs the study once with nothing happening to it. */
  public Campaign(Path folder, Launcher launcher) throws IOException, InterruptedException {
    this.folder = folder;
    this.launcher = launcher;
    study = new SimulatedStudy(folder);
    try (Installation site = new Installation(folder.resolve("undisturbed"), launcher, "")) {
      SimulatedStudy.send(site, study.frames, Duration.ZERO);
      site.succeed(study.run);
      site.awaitStored();
      try (Lake lake = site.lake()) {
        undisturbed = StoredRows.of(lake);
      }
    }
  }

  /**
   * Fails with what is wrong. The round's folder then has the logs, and faults.log says what
   * struck.
   */
  public Passed round(long seed, int faults) throws IOException, InterruptedException {
    Path own = Files.createDirectories(folder.resolve("seed-" + seed));
    try (PrintWriter log =
            new PrintWriter(Files.newBufferedWriter(own.resolve("faults.log")), true);
        Postgresql database =
            seed % 2 == 0 ? null : new Postgresql(own.resolve("postgresql.log"), PASSWORD);
        LostAnswers catalog = database == null ? null : new LostAnswers(database.port());
        Installation site =
            new Installation(
                own,
                launcher,
                catalog == null
                    ? ""
                    : "catalog: {uri: '%s', user: myolake, password: %s}\n"
                        .formatted(Postgresql.uri(catalog.port()), PASSWORD));
        FaultRound round =
            new FaultRound(
                study, site, catalog, seed, line -> log.println(Instant.now() + " " + line))) {
      return new Passed(round.strike(faults), round.mend(undisturbed));
    }
  }

  /** Prints a line for each round, and the sums. It is false if one has failed. */
  public static boolean run(int rounds, int faults, int firstSeed, Consumer<String> out)
      throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("myolake-faults");
    Campaign campaign =
        new Campaign(
            folder,
            (log, args) ->
                new ProcessBuilder(
                        Stream.concat(
                                Stream.of(System.getProperty("myolake.command")), args.stream())
                            .toList())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start());
    Map<Fault, Integer> struck = new EnumMap<>(Fault.class);
    int failed = 0;
    for (int seed = firstSeed; seed < firstSeed + rounds; seed++) {
      long began = System.nanoTime();
      String outcome;
      try {
        Passed passed = campaign.round(seed, faults);
        passed.faults.forEach(fault -> struck.merge(fault, 1, Integer::sum));
        outcome = "passed; " + passed.lostFrames + " frames were named as lost";
      } catch (IOException | RuntimeException e) {
        failed++;
        outcome = "FAILED: " + e.getMessage() + "\n  See " + folder.resolve("seed-" + seed);
      }
      out.accept(
          "Seed %d, %d s: %s"
              .formatted(seed, TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - began), outcome));
    }
    out.accept(
        "%d of %d rounds passed, with %d faults: %s"
            .formatted(rounds - failed, rounds, (rounds - failed) * faults, struck));
    if (failed == 0) {
      Workspace.delete(folder);
    }
    return failed == 0;
  }
}
