package io.myolake.jobs;

import io.myolake.engine.internal.RecordingStart;
import io.myolake.engine.internal.WindowModel;
import io.myolake.jobs.internal.PromotedModels;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.Manifests;
import io.myolake.lakehouse.internal.study.Bindings;
import io.myolake.lakehouse.internal.study.MendedNames;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import io.myolake.training.Roster;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks the lake what the job must know, on a thread of its own. */
final class LakeLookups implements Closeable {
  private static final System.Logger LOG = System.getLogger(LakeLookups.class.getName());

  private final Lake lake;
  private final Recipe recipe;
  private final Roster roster;
  private final ExecutorService thread = Threads.single("lookups");
  private final Watched<List<Subject>> withdrawn =
      new Watched<>(
          LakeTable.WITHDRAWALS,
          own -> Withdrawal.all(own).stream().map(Withdrawal::subject).toList());
  private final Watched<MendedNames> mended =
      new Watched<>(LakeTable.MENDED_NAMES, MendedNames::of);
  private final Watched<Bindings> bindings = new Watched<>(LakeTable.BINDINGS, Bindings::of);
  private final Watched<StudyPlan.All> plans = new Watched<>(LakeTable.STUDIES, StudyPlan::all);
  private volatile News news = new News(0, List.of(), MendedNames.NONE, Bindings.NONE);
  private CompletableFuture<Boolean> refreshed = CompletableFuture.completedFuture(true);

  /**
   * What the latest look has found.
   *
   * @param models changes when the promoted models do; 0 while there have never been any
   */
  record News(long models, List<Subject> withdrawn, MendedNames mended, Bindings bindings) {}

  private interface Reading<T> {
    T of(Lake lake) throws IOException;
  }

  /** What is read from a table, and again only when that has changed. */
  private static final class Watched<T> {
    private final LakeTable table;
    private final Reading<T> reading;
    private long snapshot;
    private @Nullable T value;

    Watched(LakeTable table, Reading<T> reading) {
      this.table = table;
      this.reading = reading;
    }

    T get(Lake lake) throws IOException {
      long now = lake.has(table) ? Manifests.currentSnapshot(lake, table) : 0;
      if (value == null || now != snapshot) {
        value = reading.of(lake);
        snapshot = now;
      }
      return value;
    }
  }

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

  /**
   * Looks for promotions, withdrawals, mendings and bindings. A look that fails is made good by the
   * next.
   */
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
                  LOG.log(System.Logger.Level.WARNING, "Cannot look for changes to the tables", e);
                  return false;
                }
              });
    }
    return refreshed;
  }

  private void look() throws IOException {
    roster.refresh();
    news = new News(roster.changes(), withdrawn.get(lake), mended.get(lake), bindings.get(lake));
  }

  /** Looks at once, since a change that was under way may have ended. */
  CompletableFuture<MendedNames> mendedNow() {
    return Threads.run(
        thread,
        () -> {
          look();
          return news.mended;
        });
  }

  CompletableFuture<Optional<MendedFrames.Stored>> stored(RecordingId id) {
    return Threads.run(thread, () -> MendedFrames.Stored.of(lake, id));
  }

  CompletableFuture<List<WindowModel>> models(Subject subject) {
    return Threads.run(
        thread,
        () ->
            Stream.concat(
                    PromotedModels.of(roster.of(subject)).stream(),
                    PromotedModels.of(roster.shadowsOf(subject)).stream()
                        .map(WindowModel::asShadow))
                .toList());
  }

  /** With {@code again}, the recording may have its rows already. */
  CompletableFuture<RecordingStart> start(Recording recording, boolean again) {
    return Threads.run(
        thread,
        () -> {
          if (!news.mended.held().isEmpty()) {
            look();
          }
          return new StartLookup(lake, recipe, again)
              .knowing(plans.get(lake), news.mended)
              .of(recording);
        });
  }

  @Override
  public void close() {
    Threads.finish(thread, Duration.ZERO);
  }
}
