package io.myolake.runtime.internal.mend;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.study.MendedNames;
import io.myolake.lakehouse.internal.study.PinnedRecordings;
import io.myolake.lakehouse.write.Change;
import io.myolake.lakehouse.write.Swap;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.CurrentOutcomes;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.runtime.internal.home.ServiceNotice;
import io.myolake.runtime.internal.pipeline.JobPause;
import io.myolake.runtime.internal.upkeep.JobAnswer;
import io.myolake.runtime.internal.upkeep.ReprocessRun;
import io.myolake.schemas.RecordingId;
import io.myolake.settings.Property;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes changes to recordings, beside the live job if one runs:
 *
 * <ol>
 *   <li>It holds their names in mended_names, and waits until the job has answered that it adds
 *       nothing more to them.
 *   <li>It writes all new files, and publishes them in one swap. If it dies before that, no row has
 *       changed.
 *   <li>It releases the names. If it has died, the next command that changes tables does.
 * </ol>
 */
public final class MendRun {
  private final HomeFolder home;
  private final ProgressListener listener;

  /**
   * What some changes do.
   *
   * @param derived how many other recordings get their rows anew, since correction learns from the
   *     changed ones
   * @param datasets those that keep windows of the recordings as they were
   */
  public record Effect(List<Mend> mends, int derived, List<String> datasets) {
    static final Effect NONE = new Effect(List.of(), 0, List.of());
  }

  public MendRun(HomeFolder home, ProgressListener listener) {
    this.home = home;
    this.listener = listener;
  }

  /** It changes nothing. */
  public Effect plan(Mend.Planner planner) throws IOException {
    if (planner.needsNoTables() && !Lake.existsIn(home.lake())) {
      return Effect.NONE;
    }
    try (OpenLake tables = OpenLake.read(home)) {
      List<Mend> mends = checked(tables.lake(), planner);
      return effect(tables.lake(), mends, SubjectOutline.of(tables.lake(), mends));
    }
  }

  private static Effect effect(Lake lake, List<Mend> mends, List<SubjectOutline> outlines)
      throws IOException {
    Set<RecordingId> own = mends.stream().map(Mend::id).collect(Collectors.toSet());
    return new Effect(
        mends,
        (int)
            outlines.stream()
                .flatMap(outline -> outline.derived().stream())
                .filter(id -> !own.contains(id))
                .count(),
        PinnedRecordings.among(lake, mends.stream().map(mend -> mend.before().id()).toList())
            .values()
            .stream()
            .flatMap(Set::stream)
            .distinct()
            .sorted()
            .toList());
  }

  private List<Mend> checked(Lake lake, Mend.Planner planner) throws IOException {
    List<Mend> mends = planner.plan(lake);
    if (mends.isEmpty()) {
      return mends;
    }
    Set<RecordingId> taken =
        new HashSet<>(
            StoredRecording.ofSubjects(lake, mends.stream().map(Mend::id).toList()).keySet());
    Set<Subject> withdrawn = home.withdrawn();
    for (Mend mend : mends) {
      if (withdrawn.contains(Subject.of(mend.id()))) {
        throw new IOException(
            "Cannot change "
                + mend.before().id()
                + ": "
                + Subject.of(mend.id())
                + " has been withdrawn");
      }
      if (!mend.id().equals(mend.before().id()) && !taken.add(mend.id())) {
        throw new IOException(
            "Cannot give "
                + mend.before().id()
                + " the name of "
                + mend.id()
                + ", which is taken. Remove or rename that one first");
      }
    }
    return mends;
  }

  /** Returns when all is in place. */
  public Effect run(Mend.Planner planner, @Nullable String reason) throws IOException {
    OpenLake.awaitMending(home, listener);
    List<Mend> wanted = plan(planner).mends;
    if (wanted.isEmpty()) {
      return Effect.NONE;
    }
    boolean beside =
        ServiceNotice.awaitServing(home, listener).isPresent()
            || (!home.settings().is(Property.FLINK_SUBMIT)
                && !home.settings().is(Property.FLINK_SUSPENDED));
    Closeable alone = beside ? () -> {} : home.lock(listener);
    try (alone) {
      if (!beside
          && (home.state().wasInterrupted()
              || wanted.stream().anyMatch(mend -> !mend.before().ended()))) {
        JobPause.storeBacklog(home, listener);
      }
      try (OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
        Effect effect = run(tables.lake(), planner, reason, beside);
        CurrentOutcomes.renew(
            tables.lake(),
            effect.mends.stream()
                .flatMap(mend -> Stream.of(mend.before().id(), mend.id()))
                .toList(),
            listener);
        return effect;
      }
    } finally {
      listener.endProgress();
    }
  }

  private Effect run(Lake lake, Mend.Planner planner, @Nullable String reason, boolean beside)
      throws IOException {
    List<Mend> first = checked(lake, planner);
    if (first.isEmpty()) {
      return Effect.NONE;
    }
    Set<RecordingId> names =
        first.stream()
            .flatMap(mend -> Stream.of(mend.before().id(), mend.id()))
            .collect(Collectors.toSet());
    if (ReprocessRun.withoutDamage(lake, List.copyOf(names), listener).size() < names.size()) {
      throw new IOException(
          "Cannot change recordings of a subject with a damaged file. Nothing has changed");
    }
    planner.prepare(home.lake());
    Closeable release =
        () -> {
          Swap.finish(lake);
          MendedNames.release(lake);
        };
    try (release) {
      List<String> answers = hold(lake, first);
      if (beside) {
        listener.progress("Waiting", 0, 1);
        JobAnswer.await(home, lake, answers);
      }
      // A recording that has begun meanwhile is not held.
      List<Mend> mends =
          checked(lake, planner).stream()
              .filter(mend -> names.contains(mend.before().id()))
              .toList();
      List<SubjectOutline> outlines = SubjectOutline.of(lake, mends);
      Effect effect = effect(lake, mends, outlines);
      MendSwap.of(lake, mends, outlines, reason, listener).publish(lake);
      return effect;
    }
  }

  /** Gives the answers that the job will give. */
  private static List<String> hold(Lake lake, List<Mend> mends) throws IOException {
    String mending = UUID.randomUUID().toString();
    List<MendedNames.Row> rows =
        mends.stream()
            .flatMap(
                mend ->
                    Stream.of(mend.before().id(), mend.id())
                        .map(
                            id ->
                                new MendedNames.Row(
                                    id,
                                    mend.action().dropsFrames()
                                        ? MendedNames.State.RETIRED
                                        : MendedNames.State.STORED,
                                    null,
                                    mending)))
            .distinct()
            .toList();
    Change change = new Change(lake, LakeTable.MENDED_NAMES);
    rows.forEach(row -> row.addTo(change));
    change.commit();
    return rows.stream().map(MendedNames.Row::answer).distinct().toList();
  }
}
