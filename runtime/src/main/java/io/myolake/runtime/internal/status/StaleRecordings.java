package io.myolake.runtime.internal.status;

import io.myolake.dashboard.Observer;
import io.myolake.jobs.reprocess.Staleness;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.internal.AddedRows;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Keeps the stale recordings of a lake, and looks again only at subjects who have new rows. */
public final class StaleRecordings implements Observer.Staleness {
  private final List<AddedRows> tables =
      Stream.of(LakeTable.RECORDINGS, LakeTable.TOTALS, LakeTable.LATE_FRAMES)
          .map(name -> new AddedRows(name, List.of("study", "subject", "session", "recording")))
          .toList();
  private final Map<RecordingId, Staleness> stale = new LinkedHashMap<>();
  private boolean known;
  private List<Long> plans = List.of();

  @Override
  public synchronized Map<RecordingId, Staleness> of(Lake lake) throws IOException {
    List<Long> before = plans;
    plans = StudyPlan.version(lake);
    boolean onlyAdded = known && plans.equals(before);
    known = false;
    Map<String, RecordingId> changed = new HashMap<>();
    for (AddedRows table : tables) {
      onlyAdded &= table.next(lake, row -> changed.put(row.id().subjectKey(), row.id()));
    }
    if (!onlyAdded) {
      stale.clear();
      stale.putAll(Staleness.of(lake, StoredRecording.all(lake).values()));
    } else if (!changed.isEmpty()) {
      Collection<StoredRecording> theirs =
          StoredRecording.ofSubjects(lake, changed.values()).values();
      theirs.forEach(stored -> stale.remove(stored.id()));
      stale.putAll(Staleness.of(lake, theirs));
    }
    known = true;
    return new LinkedHashMap<>(stale);
  }
}
