package io.myolake.benchmarks.faults;

import static java.util.Objects.requireNonNull;

import io.myolake.benchmarks.speed.Load;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.FileName;
import io.myolake.schemas.Frame;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/** One home, which is struck while a study goes into it, and is then mended as the manual says. */
final class FaultRound implements Closeable {
  private static final List<String> WITHDRAW = List.of("withdraw", SimulatedStudy.LEAVING, "--yes");
  private static final List<String> REPAIR = List.of("repair", "--yes");

  private final SimulatedStudy study;
  private final Installation site;
  private final @Nullable LostAnswers catalog;
  private final Random random;
  private final FileFaults files;
  private final Consumer<String> log;
  private final Deque<List<String>> chores = new ArrayDeque<>();
  private final ExecutorService sending = Executors.newSingleThreadExecutor();

  /** Apart from the faults' own dice, since how many commands run depends on the machine. */
  private final Random order;

  private @Nullable Process chore;
  private @Nullable Process run;

  /** The catalog is null if it is the home's own. */
  FaultRound(
      SimulatedStudy study,
      Installation site,
      @Nullable LostAnswers catalog,
      long seed,
      Consumer<String> log) {
    this.study = study;
    this.site = site;
    this.catalog = catalog;
    this.log = log;
    // The first numbers of Random are alike for seeds that are.
    random = new Random(new SplittableRandom(seed).nextLong());
    order = new Random(random.nextLong());
    files = new FileFaults(site, new Random(random.nextLong()));
  }

  /** Strikes so many times, each while another part of the study is sent, and gives what it did. */
  List<Campaign.Fault> strike(int count) throws IOException, InterruptedException {
    List<Campaign.Fault> faults = new ArrayList<>();
    int part = study.frames.size() / (count + 1) + 1;
    SimulatedStudy.send(site, study.frames.subList(0, part), Duration.ZERO);
    site.awaitStored();
    int runAt = 1 + random.nextInt(count / 2 + 1);
    for (int i = 1; i <= count; i++) {
      if (i == runAt) {
        run = site.start(study.run);
      }
      List<Frame> frames =
          study.frames.subList(i * part, Math.min(study.frames.size(), (i + 1) * part));
      Future<?> sent =
          sending.submit(
              () -> {
                SimulatedStudy.send(site, frames, Duration.ofSeconds(3).dividedBy(frames.size()));
                return 0;
              });
      keepBusy();
      Thread.sleep(random.nextInt(3000));
      Campaign.Fault fault = choose();
      log.accept(fault + ": " + strike(fault));
      faults.add(fault);
      Installation.await("sending", () -> keepBusy() && sent.isDone());
      try {
        sent.get();
      } catch (ExecutionException e) {
        throw new IOException(e.getMessage(), e);
      }
    }
    return faults;
  }

  /** One command after the other runs beside up, whether or not it succeeds. */
  private boolean keepBusy() throws IOException {
    if (chore == null || !chore.isAlive()) {
      if (chores.isEmpty()) {
        List<List<String>> all =
            new ArrayList<>(List.of(List.of("maintain"), List.of("reprocess"), WITHDRAW, REPAIR));
        Collections.shuffle(all, order);
        chores.addAll(all);
      }
      log.accept("begins " + chores.getFirst().get(0));
      chore = site.start(chores.removeFirst());
    }
    return true;
  }

  private Stream<Process> commands() {
    return Stream.of(chore, run).filter(Objects::nonNull);
  }

  private Campaign.Fault choose() {
    List<Campaign.Fault> possible =
        Arrays.stream(Campaign.Fault.values())
            .filter(
                fault ->
                    fault
                        != (catalog == null ? Campaign.Fault.LOST_ANSWERS : Campaign.Fault.CATALOG))
            .flatMap(fault -> Collections.nCopies(fault.weight, fault).stream())
            .toList();
    return possible.get(random.nextInt(possible.size()));
  }

  private String strike(Campaign.Fault fault) throws IOException, InterruptedException {
    return switch (fault) {
      case KILL_UP -> "exit " + site.up().destroyForcibly().waitFor();
      case KILL_COMMAND -> {
        // Most commands take a few seconds to get to their work.
        Thread.sleep(random.nextInt(5000));
        keepBusy();
        yield "exit "
            + (random.nextInt(3) == 0 && run != null && run.isAlive() ? run : requireNonNull(chore))
                .destroyForcibly()
                .waitFor();
      }
      case FULL_DISK -> {
        List<Process> both = List.of(site.up(), requireNonNull(chore));
        limitFiles(both, random.nextInt(20_000) + ":");
        Thread.sleep(1000 + random.nextInt(2000));
        limitFiles(both, "unlimited:");
        yield "up " + (both.get(0).isAlive() ? "goes on" : "has ended");
      }
      case LOST_ANSWERS -> loseAnswers(requireNonNull(catalog));
      case FLIP, CUT, DELETE -> {
        List<String> hit = new ArrayList<>();
        Installation.await(
            "finding a file",
            () -> {
              files.strike(fault).ifPresent(hit::add);
              return !hit.isEmpty();
            });
        yield hit.get(0);
      }
      case CATALOG -> damageCatalog();
    };
  }

  private String loseAnswers(LostAnswers answers) throws IOException, InterruptedException {
    int before = answers.count();
    answers.lose();
    Thread.sleep(3000);
    // There are no commits while up starts.
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
    Installation.await(
        "a commit",
        () -> keepBusy() && (answers.count() > before || System.nanoTime() - deadline > 0));
    answers.deliver();
    return answers.count() - before + " commits";
  }

  private String damageCatalog() throws IOException, InterruptedException {
    Campaign.Fault how =
        List.of(Campaign.Fault.FLIP, Campaign.Fault.CUT, Campaign.Fault.DELETE)
            .get(random.nextInt(3));
    site.withoutUp(
        () -> {
          commands().forEach(command -> command.destroyForcibly().onExit().join());
          files.strike(how, site.home.resolve("lake/catalog.db"));
          site.succeed(REPAIR);
          return true;
        });
    return how.toString();
  }

  private static void limitFiles(List<Process> processes, String bytes)
      throws IOException, InterruptedException {
    for (Process process : processes) {
      if (process.isAlive()) {
        new ProcessBuilder("prlimit", "--pid", String.valueOf(process.pid()), "--fsize=" + bytes)
            .start()
            .waitFor();
      }
    }
  }

  /**
   * Fails unless verify names the damage, repair leaves each frame as it was or names it as lost,
   * and the originals then make the tables equal to an undisturbed run's.
   *
   * @return how many frames were lost until then
   */
  long mend(StoredRows undisturbed) throws IOException, InterruptedException {
    Installation.await(
        "the last command", () -> site.up().isAlive() && commands().noneMatch(Process::isAlive));
    site.awaitStored();
    String found = site.call(List.of("verify", "--deep", "--format", "csv")).said();
    for (String file : files.stillNeeded()) {
      if (!found.contains(file)) {
        throw new IOException("verify --deep does not name " + file + ": " + found);
      }
    }
    site.succeed(REPAIR);
    long lost;
    try (Lake lake = site.lake()) {
      lost = StoredRows.of(lake).requireKeptOrNamed(undisturbed, Loss.all(lake));
    }
    site.succeed(study.run);
    if (lost > 0) {
      SimulatedStudy.send(site, study.frames, Duration.ZERO);
    }
    site.awaitStored();
    if (!isWithdrawn()) {
      site.succeed(WITHDRAW);
    }
    site.succeed(List.of("reprocess", "--stale"));
    site.succeed(List.of("verify", "--deep"));
    try (Lake lake = site.lake()) {
      StoredRows.of(lake).requireEqual(undisturbed);
      requireGone(lake);
    }
    loseTheHome(undisturbed);
    return lost;
  }

  /**
   * The last fault: a backup is killed and made again beside the service, and then it is all that
   * is left.
   */
  private void loseTheHome(StoredRows undisturbed) throws IOException, InterruptedException {
    List<String> backup = List.of("backup", site.folder.resolve("backup").toString());
    Process killed = site.start(backup);
    Installation.await(
        "a backup to begin",
        () -> !killed.isAlive() || Files.exists(site.folder.resolve("backup/data")));
    killed.destroyForcibly().waitFor();
    site.succeed(backup);
    try (Installation anew = site.another("restored")) {
      anew.succeed(List.of("restore", backup.get(1)));
      try (Lake lake = anew.lake()) {
        StoredRows.of(lake).requireEqual(undisturbed);
        requireGone(lake);
      }
    }
  }

  private boolean isWithdrawn() throws IOException {
    try (Lake lake = site.lake()) {
      return Withdrawal.all(lake).stream().anyMatch(withdrawal -> withdrawal.finished() != null);
    }
  }

  private static void requireGone(Lake lake) throws IOException {
    Subject leaving = new Subject(Load.STUDY, SimulatedStudy.LEAVING);
    for (LakeTable name : LakeTable.values()) {
      Table table = lake.table(name);
      if (name.isBySubject()
          && !(lake.plan(name, leaving.rows()).isEmpty()
              && WarehouseIo.of(table).list(FileName.folder(table, leaving)).isEmpty())) {
        throw new IOException("The withdrawn subject still has files in " + name);
      }
    }
  }

  @Override
  public void close() throws IOException {
    sending.shutdownNow();
    try {
      sending.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
