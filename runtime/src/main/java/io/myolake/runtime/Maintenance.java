package io.myolake.runtime;

import io.myolake.dashboard.Verification;
import io.myolake.infra.Broker;
import io.myolake.infra.internal.StateCheck;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.backup.Backup;
import io.myolake.lakehouse.internal.backup.BackupRepair;
import io.myolake.lakehouse.internal.backup.Restore;
import io.myolake.lakehouse.internal.damage.DamageSearch;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.lakehouse.internal.storage.CatalogRepair;
import io.myolake.lakehouse.internal.study.ChangeLog;
import io.myolake.lakehouse.internal.upkeep.Footprint;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.upkeep.Upkeep;
import io.myolake.runtime.internal.home.CurrentOutcomes;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.runtime.internal.pipeline.BrokerAccess;
import io.myolake.runtime.internal.upkeep.HomeBackup;
import io.myolake.runtime.internal.upkeep.HomeDamage;
import io.myolake.runtime.internal.upkeep.HomeRepair;
import io.myolake.runtime.internal.upkeep.Retention;
import io.myolake.settings.Property;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Verifies, repairs and tidies what a home has stored. Each may run beside its service. */
public final class Maintenance {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final HomeFolder home;
  private final ProgressListener listener;

  /** How much of the files is read. */
  public enum Depth {
    /** Their lengths, and what reconciling needs. */
    QUICK,
    /** Every byte. */
    DEEP
  }

  /** What verifying has found, and how much it has looked at. */
  public record Verified(List<Verification.Finding> findings, Verification.Result counts) {}

  /**
   * A line for each damaged file with its remedy, and for each loss that is not back.
   *
   * @param found what was damaged at first
   * @param left what still is
   * @param repairable whether a repair had, or would have, anything to do
   */
  public record Damages(
      List<String> found, List<String> left, List<String> losses, boolean repairable) {}

  /**
   * The size of the tables before and after upkeep, and a line for each damaged file that it has
   * left.
   */
  public record Tidied(Upkeep.Size before, Upkeep.Size after, List<String> damaged) {}

  Maintenance(HomeFolder home, ProgressListener listener) {
    this.home = home;
    this.listener = listener;
  }

  /**
   * Checks that the tables hold all that agents have sent, once, and that no file is damaged.
   *
   * @param study with {@code subject}, the names to look at; empty for all
   */
  public Verified verify(String study, String subject, Depth depth)
      throws IOException, SQLException {
    CatalogRepair.checkPages(home.lake());
    try (OpenLake tables = OpenLake.read(home)) {
      if (depth == Depth.DEEP) {
        // It notes what it finds, for all that follows.
        listener.progress("Reading", 0, 1);
        DamageSearch.of(
            tables.lake(),
            DamageSearch.Depth.DEEP,
            each ->
                (study.isEmpty() || each.study().equals(study))
                    && (subject.isEmpty() || each.name().equals(subject)));
        listener.endProgress();
      }
    }
    List<Verification.Finding> findings = new ArrayList<>();
    HomeDamage.ofState(home, depth == Depth.DEEP ? StateCheck.Depth.DEEP : StateCheck.Depth.QUICK)
        .forEach(
            file ->
                findings.add(
                    new Verification.Finding(
                        Verification.Kind.DAMAGED,
                        "",
                        null,
                        null,
                        null,
                        file + ". " + HomeDamage.STATE_REMEDY)));
    int ofState = findings.size();
    try (Broker broker = BrokerAccess.exists(home) ? BrokerAccess.reach(home, listener) : null;
        OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
      Verification.Result result =
          Verification.run(
              tables.lake(),
              broker == null ? null : broker.clientSettings(),
              home.settings().whole(Property.KAFKA_GENERATION),
              study,
              subject,
              findings::add);
      return new Verified(
          findings,
          new Verification.Result(
              result.recordings(), result.reports(), result.frames(), ofState + result.faults()));
    }
  }

  /** Reads every stored byte, and changes nothing. */
  public Damages findDamage() throws IOException {
    HomeRepair.Condition found = new HomeRepair(home, listener, step -> {}).look();
    return damages(found, found);
  }

  /**
   * Mends what can be mended. If it is interrupted, the next one finishes.
   *
   * @param steps takes a line for each thing that is done
   */
  public Damages repair(Consumer<String> steps) throws IOException {
    HomeRepair repair = new HomeRepair(home, listener, steps);
    HomeRepair.Condition found = repair.look();
    HomeRepair.Condition left = repair.run(found);
    if (found.needsRepair()) {
      CurrentOutcomes.keep(home, null, listener);
    }
    return damages(found, left);
  }

  private static Damages damages(HomeRepair.Condition found, HomeRepair.Condition left) {
    List<String> losses = new ArrayList<>();
    for (Loss loss : left.losses()) {
      Object whose = loss.recording() != null ? loss.recording() : loss.subject();
      losses.add("Lost" + (whose == null ? "" : " of " + whose) + ": " + loss.describe());
    }
    return new Damages(found.damage().lines(), left.damage().lines(), losses, found.needsRepair());
  }

  /**
   * Merges small files, checks a share of all, and removes the snapshots and files that nothing
   * needs. It changes no row, unless the settings let some expire.
   *
   * @param kept snapshots younger than this stay
   */
  public Tidied maintain(Duration kept) throws IOException {
    try (OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
      Upkeep.Size before = Upkeep.Size.of(tables.lake());
      Retention.apply(home, tables.lake(), listener);
      if (!Upkeep.run(tables.lake(), kept, PATIENCE)) {
        listener.warn("A query is still reading, so old files stay until the next time");
      }
      return new Tidied(
          before,
          Upkeep.Size.of(tables.lake()),
          DamageSearch.of(tables.lake(), DamageSearch.Depth.QUICK).stream()
              .map(damage -> damage + ". " + damage.remedy())
              .toList());
    }
  }

  /**
   * Gives the rows of the table changes that have a higher number, once that has all that has
   * happened.
   */
  public void changes(long since, Query.Sink sink) throws IOException, SQLException {
    try (OpenLake tables = OpenLake.change(home, listener)) {
      ChangeLog.update(tables.lake(), null, Set.of());
      try (Database database = Database.open(tables.lake(), "changes")) {
        database.stream(
            "select number, time, change, study, subject, session, recording from changes where number > "
                + since
                + " order by number",
            sink);
      }
    }
  }

  /**
   * What a backup holds.
   *
   * @param reached the tables are as they were then
   * @param copiedBytes those that have just been written
   */
  public record Copy(Instant reached, long files, long bytes, long copiedBytes, int damagedFiles) {}

  /**
   * Brings the backup in a folder, or in S3, up to date.
   *
   * @param depth deep also reads the files that it has already, and copies damaged ones again
   */
  public Copy backUp(String place, Depth depth) throws IOException {
    try (OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
      Backup.Result done =
          HomeBackup.run(home, tables.lake(), place, depth == Depth.DEEP, listener);
      return new Copy(done.reached(), done.files(), done.bytes(), done.copiedBytes(), 0);
    }
  }

  /** Fills a new home from a backup. */
  public Copy restore(String place) throws IOException {
    Restore.Result done = HomeBackup.restore(home, place, listener);
    return new Copy(done.reached(), done.files(), done.bytes(), done.bytes(), done.damaged());
  }

  /** As {@link #repair}, after taking damaged files and lost frames from a backup. */
  public Damages repairFrom(String place, Consumer<String> steps) throws IOException {
    HomeRepair.Condition found = new HomeRepair(home, listener, steps).look();
    try (OpenLake tables = OpenLake.change(home, listener)) {
      BackupRepair.run(tables.lake(), place, found.damage().files(), steps);
    }
    Damages left = repair(steps);
    return new Damages(found.damage().lines(), left.left(), left.losses(), true);
  }

  /**
   * What the tables take.
   *
   * @param tables from each that has rows to the bytes of its present files
   * @param pins from each dataset to the bytes that it keeps and the tables no longer have
   * @param freeBytes null unless the tables are on a disk of this computer
   * @param daysLeft until that is full, at the pace of the last week; null if nothing came in it
   */
  public record Storage(
      Map<String, Long> tables,
      Map<String, Long> pins,
      long dailyBytes,
      @Nullable Long freeBytes,
      @Nullable Long daysLeft) {}

  /** Measures that; empty for a home without tables. */
  public Optional<Storage> storage() throws IOException {
    if (!Lake.existsIn(home.lake())) {
      return Optional.empty();
    }
    try (OpenLake tables = OpenLake.read(home)) {
      Lake lake = tables.lake();
      long daily = Footprint.dailyBytes(lake, Instant.now());
      Long free = Footprint.freeBytes(lake).orElse(null);
      return Optional.of(
          new Storage(
              Footprint.tables(lake),
              Footprint.pins(lake),
              daily,
              free,
              free == null || daily == 0 ? null : free / daily));
    }
  }
}
