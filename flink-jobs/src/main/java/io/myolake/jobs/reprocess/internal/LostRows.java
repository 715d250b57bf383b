package io.myolake.jobs.reprocess.internal;

import static java.util.Objects.requireNonNull;

import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.jobs.reprocess.Staleness;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.damage.FramesLeft;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Derives the rows that went with damaged files, a subject at a time. The caller has the turn to
 * change the tables.
 */
public final class LostRows {
  private static final ReprocessJob.Options SAME = new ReprocessJob.Options(null, null, false);

  private final Lake lake;

  public LostRows(Lake lake) {
    this.lake = lake;
  }

  /**
   * Does so for all losses, and gives the recordings whose rows it has derived. Lost frames get
   * rows in gaps. What was derived from them while they were sound stays, since nothing could bring
   * it back. No job may run, since open recordings are among them.
   */
  public Set<RecordingId> derive() throws IOException {
    Set<RecordingId> derived = new HashSet<>();
    Map<String, String> recipes = Recipes.all(lake);
    for (List<Loss> losses :
        Loss.all(lake).stream()
            .filter(loss -> loss.recipe() != null || loss.frames() != null)
            .collect(Collectors.groupingBy(loss -> requireNonNull(loss.subject())))
            .values()) {
      Map<RecordingId, StoredRecording> stored =
          StoredRecording.ofSubjects(lake, List.of(requireNonNull(losses.get(0).recording())));
      Set<RecordingId> gaps = new HashSet<>();
      Set<RecordingId> current = new HashSet<>();
      Map<String, Set<RecordingId>> others = new TreeMap<>();
      for (Loss loss : losses) {
        StoredRecording recording = stored.get(loss.recording());
        String recipe = loss.recipe();
        if (recording == null
            || recipe == null
            || !recipes.containsKey(recipe)
            || mayWait(recording, losses)) {
          continue;
        }
        if (loss.table() == LakeTable.GAPS) {
          gaps.add(recording.id());
        } else {
          (recipe.equals(recording.recipe())
                  ? current
                  : others.computeIfAbsent(recipe, id -> new HashSet<>()))
              .add(recording.id());
        }
      }
      for (Map.Entry<String, Set<RecordingId>> other : others.entrySet()) {
        rerun(
            other.getValue(),
            new ReprocessJob.Options(recipes.get(other.getKey()), null, false),
            SubjectReplay.Extent.RECIPE);
        derived.addAll(other.getValue());
      }
      // What is stale goes with them: their new rows would hide that it is.
      Set<RecordingId> stale = current.isEmpty() ? Set.of() : stale(stored.values());
      current.addAll(stale);
      rerun(
          current,
          SAME,
          stale.isEmpty() && losses.stream().noneMatch(loss -> loss.table() == LakeTable.HANDOVERS)
              ? SubjectReplay.Extent.ROWS
              : SubjectReplay.Extent.ALL);
      derived.addAll(current);
      gaps.removeAll(current);
      rerun(gaps, SAME, SubjectReplay.Extent.GAPS);
    }
    return derived;
  }

  /**
   * The live job may hold frames back behind a hole in an open recording, and would derive them
   * again.
   */
  private boolean mayWait(StoredRecording recording, List<Loss> losses) throws IOException {
    if (recording.ended()) {
      return false;
    }
    FramesLeft left = FramesLeft.of(lake, recording.id());
    List<Loss.Frames> lost =
        losses.stream()
            .filter(loss -> recording.id().equals(loss.recording()))
            .map(Loss::frames)
            .filter(Objects::nonNull)
            .toList();
    return !left.hasLast()
        && left.holes().stream()
            .anyMatch(
                hole ->
                    lost.stream()
                        .noneMatch(run -> run.first() <= hole.first() && hole.end() <= run.end()));
  }

  /**
   * Does so for recordings whose lost frames have been sent again, and for those that learn from
   * them.
   */
  public void deriveRestored(Collection<RecordingId> restored) throws IOException {
    for (List<RecordingId> own :
        restored.stream().collect(Collectors.groupingBy(Subject::of)).values()) {
      Collection<StoredRecording> stored = StoredRecording.ofSubjects(lake, own).values();
      Set<RecordingId> chosen = stale(stored);
      stored.stream()
          .filter(each -> each.ended() && own.contains(each.id()))
          .forEach(each -> chosen.add(each.id()));
      rerun(chosen, SAME, SubjectReplay.Extent.ALL);
    }
  }

  /** Values from an older method of correction are kept until the user asks for new ones. */
  private Set<RecordingId> stale(Collection<StoredRecording> stored) throws IOException {
    Map<RecordingId, Staleness> stale = Staleness.of(lake, stored);
    stale.values().removeIf(reason -> reason == Staleness.OLDER_METHOD);
    return new HashSet<>(stale.keySet());
  }

  private void rerun(
      Set<RecordingId> ids, ReprocessJob.Options options, SubjectReplay.Extent extent)
      throws IOException {
    if (!ids.isEmpty()) {
      try (SubjectReplay rerun = new SubjectReplay(lake, List.copyOf(ids), options, extent)) {
        rerun.run(() -> {}).publish(lake);
      }
    }
  }
}
