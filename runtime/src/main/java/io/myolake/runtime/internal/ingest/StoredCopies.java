package io.myolake.runtime.internal.ingest;

import io.myolake.agent.source.Survey;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.internal.damage.HeldRecordings;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What the lake holds of the recordings that are being run, and of their subjects' others.
 *
 * @param lacking those that have lost frames with a damaged file
 */
record StoredCopies(Map<RecordingId, StoredRecording> recordings, Set<RecordingId> lacking) {
  static StoredCopies of(HomeFolder home, List<Survey> surveys) throws IOException {
    if (!surveys.isEmpty() && Lake.existsIn(home.lake())) {
      try (Lake lake = Lake.open(home.lake())) {
        if (lake.has(LakeTable.TOTALS)) {
          return new StoredCopies(
              StoredRecording.ofSubjects(
                  lake, surveys.stream().map(survey -> survey.recording().id()).toList()),
              Loss.lackingFrames(lake));
        }
      }
    }
    return new StoredCopies(Map.of(), Set.of());
  }

  /** Whether a recording needs nothing more from its file. */
  boolean isWhole(RecordingId id) {
    StoredRecording stored = recordings.get(id);
    return stored != null && stored.isWhole() && !lacking.contains(id);
  }

  /**
   * Reads the frames of those that are stored, since a user who hears of a sound copy may delete
   * the original.
   */
  Map<RecordingId, String> damaged(HomeFolder home, Collection<RecordingId> ids)
      throws IOException {
    List<RecordingId> stored = ids.stream().filter(recordings::containsKey).toList();
    if (stored.isEmpty()) {
      return Map.of();
    }
    try (Lake lake = Lake.open(home.lake())) {
      return HeldRecordings.damaged(lake, stored);
    }
  }
}
