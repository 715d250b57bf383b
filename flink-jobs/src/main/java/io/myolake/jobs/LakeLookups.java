package io.myolake.jobs;

import io.myolake.engine.internal.RecordingStart;
import io.myolake.engine.internal.WindowModel;
import io.myolake.jobs.internal.PromotedModels;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.Manifests;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.schemas.Recording;
import io.myolake.signal.recipe.Recipe;
import io.myolake.training.Roster;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;

/** Asks the lake what the job must know, on a thread of its own. */
final class LakeLookups implements Closeable {
  private static final System.Logger LOG = System.getLogger(LakeLookups.class.getName());

  private final Lake lake;
  private final Recipe recipe;
  private final Roster roster;
  private final ExecutorService thread = Threads.single("lookups");
  private volatile News news = new News(0, List.of());
  private long withdrawalsSnapshot;
  private CompletableFuture<Boolean> refreshed = CompletableFuture.completedFuture(true);

  /**
   * What the latest look has found.
   *
   * @param models changes when the promoted models do; 0 while there have never been any
   */
  record News(long models, List<Subject> withdrawn) {}

  /** It takes the lake over, and looks once. */
  LakeLookups(Lake lake, Recipe recipe) throws IOException {
    this.lake = lake;
    this.recipe = recipe;
    roster = new Roster(lake);
    look();
  }

  News news() {
    return news;
  }

  /** Looks for promotions and withdrawals. A look that fails is made good by the next. */
  Future<Boolean> refresh() {
    if (refreshed.isDone()) {
      refreshed =
          Threads.run(
              thread,
              () -> {
                try {
                  look();
                  return true;
                } catch (IOException | RuntimeException e) {
                  LOG.log(
                      System.Logger.Level.WARNING, "Cannot look for promotions and withdrawals", e);
                  return false;
                }
              });
    }
    return refreshed;
  }

  private void look() throws IOException {
    roster.refresh();
    long snapshot = Manifests.currentSnapshot(lake, LakeTable.WITHDRAWALS);
    news =
        new News(
            roster.changes(),
            snapshot == withdrawalsSnapshot
                ? news.withdrawn
                : Withdrawal.all(lake).stream().map(Withdrawal::subject).toList());
    withdrawalsSnapshot = snapshot;
  }

  CompletableFuture<List<WindowModel>> models(Subject subject) {
    return Threads.run(thread, () -> PromotedModels.of(roster.of(subject)));
  }

  /** With {@code again}, the recording may have its rows already. */
  CompletableFuture<RecordingStart> start(Recording recording, boolean again) {
    return Threads.run(thread, () -> new StartLookup(lake, recipe, again).of(recording));
  }

  @Override
  public void close() {
    Threads.finish(thread, Duration.ZERO);
  }
}
