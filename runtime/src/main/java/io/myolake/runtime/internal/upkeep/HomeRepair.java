package io.myolake.runtime.internal.upkeep;

import io.myolake.infra.internal.StateCheck;
import io.myolake.jobs.reprocess.internal.LostRows;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.damage.Damage;
import io.myolake.lakehouse.internal.damage.DamageSearch;
import io.myolake.lakehouse.internal.damage.FileRepair;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.lakehouse.internal.damage.PinnedRepair;
import io.myolake.lakehouse.internal.storage.CatalogRepair;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.LockFile;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.runtime.internal.home.ServiceNotice;
import io.myolake.runtime.internal.pipeline.JobPause;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/**
 * Mends what is damaged in a home. Each step may be done again, so one that is interrupted is
 * finished by the next.
 */
public final class HomeRepair {
  private final HomeFolder home;
  private final ProgressListener listener;
  private final Consumer<String> told;

  /**
   * Changes nothing yet.
   *
   * @param told takes a line for each thing that is done
   */
  public HomeRepair(HomeFolder home, ProgressListener listener, Consumer<String> told) {
    this.home = home;
    this.listener = listener;
    this.told = told;
  }

  /**
   * How the home stands.
   *
   * @param losses what has gone with damaged files, and is not back
   */
  public record Condition(HomeDamage damage, List<Loss> losses) {
    /** Whether there is anything that repair could do. */
    public boolean needsRepair() {
      return !damage.lines().isEmpty() || hasRowsToDerive();
    }

    private boolean hasRowsToDerive() {
      return losses.stream().anyMatch(loss -> loss.recipe() != null);
    }

    /** Spares can be used beside the job. */
    private boolean needsStandstill() {
      return damage.catalog() != null
          || hasRowsToDerive()
          || !damage.state().isEmpty()
          || damage.files().stream().anyMatch(Damage::hidesRows);
    }
  }

  /** Reads every stored byte, and changes nothing. */
  public Condition look() throws IOException {
    HomeDamage damage = HomeDamage.of(home);
    if (damage.catalog() != null
        || damage.files().stream().anyMatch(file -> file.table() == LakeTable.LOSSES)) {
      return new Condition(damage, List.of());
    }
    try (OpenLake tables = OpenLake.read(home)) {
      return new Condition(damage, Loss.stillMissing(tables.lake(), Loss.all(tables.lake())));
    }
  }

  /** Mends what {@link #look} has found, and gives what is left. A service pauses for it. */
  public Condition run(Condition found) throws IOException {
    if (found.damage().catalog() != null && ServiceNotice.find(home).isPresent()) {
      throw new IOException(
          "Cannot take the catalog again while up has it open: stop up, and run this again");
    }
    Condition left;
    Closeable standstill =
        found.needsStandstill() ? JobPause.of(home, "repair", listener) : () -> {};
    try (standstill) {
      left =
          mend(
              found.damage().catalog() == null ? found : withNewCatalog(), found.needsStandstill());
    } finally {
      listener.endProgress();
    }
    if (found.damage().catalog() != null) {
      // An older copy underneath may have left their files, their messages and their state.
      for (Subject subject : home.withdrawn()) {
        SubjectErasure.run(home, subject, listener);
        told.accept("Withdrew " + subject + " again");
      }
    }
    return left;
  }

  private Condition withNewCatalog() throws IOException {
    Closeable turn = LockFile.take(home.tablesLock(), () -> {});
    try (turn) {
      CatalogRepair.run(home.lake(), told);
    }
    return look();
  }

  private Condition mend(Condition found, boolean stopped) throws IOException {
    try (OpenLake tables = OpenLake.change(home, listener)) {
      Lake lake = tables.lake();
      FileRepair files = new FileRepair(lake, home.lastRecipeId(), told);
      files.useSpares(found.damage().files());
      List<Damage> damages = DamageSearch.of(lake, DamageSearch.Depth.QUICK);
      boolean readable = damages.stream().noneMatch(each -> each.remedy() == Damage.Remedy.BACKUP);
      if (stopped) {
        StateCheck.setAsideIfDamaged(home.state())
            .forEach(file -> told.accept("Set the job's state aside, since " + file));
      }
      if (stopped
          && readable
          && (damages.stream().anyMatch(Damage::hidesRows) || found.hasRowsToDerive())) {
        mendRows(lake, files, damages);
      }
      PinnedRepair.run(lake, told);
      if (readable && !Loss.stillMissing(lake, Loss.all(lake)).equals(Loss.all(lake))) {
        Loss.renewing(lake, loss -> loss.frames() != null).commit();
      }
      return new Condition(
          new HomeDamage(null, DamageSearch.of(lake, DamageSearch.Depth.QUICK), List.of()),
          readable ? Loss.all(lake) : List.of());
    }
  }

  private void mendRows(Lake lake, FileRepair files, List<Damage> found) throws IOException {
    List<Damage> damages = found;
    if (home.state().wasInterrupted() || !home.state().hasState()) {
      // What is lost is known only when the job has finished its commits. It can start without
      // frames.
      files.setAside(found.stream().filter(each -> each.table() != LakeTable.FRAMES).toList());
      JobPause.storeBacklog(home, listener);
      damages = DamageSearch.of(lake, DamageSearch.Depth.DEEP);
      files.useSpares(damages);
    }
    files.setAside(damages);
    listener.progress("Deriving", 0, 1);
    new LostRows(lake)
        .derive().stream().map(id -> "Derived the rows of " + id + " again").sorted().forEach(told);
  }
}
