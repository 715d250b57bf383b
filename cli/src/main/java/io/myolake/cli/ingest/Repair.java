package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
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
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/**
 * Mends what is damaged in a home. Each step may be done again, so one that is interrupted is
 * finished by the next.
 */
public final class Repair {
  private final Home home;
  private final Console console;
  private final Consumer<String> told;

  /**
   * Changes nothing yet.
   *
   * @param told takes a line for each thing that is done
   */
  public Repair(Home home, Console console, Consumer<String> told) {
    this.home = home;
    this.console = console;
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
      return !damage.lines().isEmpty()
          || losses.stream().anyMatch(loss -> loss.recipe() != null || loss.frames() != null);
    }
  }

  /** Reads every stored byte, and changes nothing. */
  public Condition look() throws IOException {
    HomeDamage damage = HomeDamage.of(home);
    if (damage.catalog() != null
        || damage.files().stream().anyMatch(file -> file.table() == LakeTable.LOSSES)) {
      return new Condition(damage, List.of());
    }
    try (Tables tables = Tables.read(home)) {
      return new Condition(damage, Loss.all(tables.lake()));
    }
  }

  /** Mends what {@link #look} has found, and gives what is left. A service pauses for it. */
  public Condition run(Condition found) throws IOException {
    Condition left;
    Closeable standstill = Standstill.of(home, "repair", console);
    try (standstill) {
      left = mend(found.damage().catalog() == null ? found : withNewCatalog());
    } finally {
      console.endProgress();
    }
    if (found.damage().catalog() != null) {
      // An older copy underneath may have left their files, their messages and their state.
      for (Subject subject : home.withdrawn()) {
        Erasure.run(home, subject, console);
        told.accept("Withdrew " + subject + " again");
      }
    }
    return left;
  }

  private Condition withNewCatalog() throws IOException {
    Closeable turn = Turn.take(home.tablesLock(), () -> {});
    try (turn) {
      CatalogRepair.run(home.lake(), told);
    }
    return look();
  }

  private Condition mend(Condition found) throws IOException {
    try (Tables tables = Tables.change(home, console)) {
      Lake lake = tables.lake();
      FileRepair files = new FileRepair(lake, home.lastRecipeId(), told);
      files.useSpares(found.damage().files());
      StateCheck.setAsideIfDamaged(home.state())
          .forEach(file -> told.accept("Set the job's state aside, since " + file));
      List<Damage> damages = DamageSearch.of(lake, DamageSearch.Depth.QUICK);
      boolean readable = damages.stream().noneMatch(each -> each.remedy() == Damage.Remedy.BACKUP);
      if (readable && (damages.stream().anyMatch(Damage::hidesRows) || !Loss.all(lake).isEmpty())) {
        // The job needs the other tables to start. Which frames are lost is known once it has
        // stored all that wait.
        files.setAside(damages.stream().filter(each -> each.table() != LakeTable.FRAMES).toList());
        DamageSearch.Depth depth =
            home.state().wasInterrupted() ? DamageSearch.Depth.DEEP : DamageSearch.Depth.QUICK;
        Standstill.storeBacklog(home, console);
        damages = DamageSearch.of(lake, depth);
        files.useSpares(damages);
        files.setAside(damages);
        console.progress("Deriving", 0, 1);
        new LostRows(lake)
            .derive().stream()
                .map(id -> "Derived the rows of " + id + " again")
                .sorted()
                .forEach(told);
      }
      PinnedRepair.run(lake, told);
      return new Condition(
          new HomeDamage(null, DamageSearch.of(lake, DamageSearch.Depth.QUICK), List.of()),
          readable ? Loss.all(lake) : List.of());
    }
  }
}
