package io.myolake.lakehouse.internal.study;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;

/** Finds the datasets that keep windows of recordings, which no mending changes. */
public final class PinnedRecordings {
  private PinnedRecordings() {}

  /** From each of some recordings that is in a dataset to those datasets. */
  public static Map<RecordingId, Set<String>> among(Lake lake, Collection<RecordingId> ids)
      throws IOException {
    Map<RecordingId, Set<String>> found = new HashMap<>();
    Set<RecordingId> wanted = Set.copyOf(ids);
    Table table = lake.table(LakeTable.DATASET_WINDOWS);
    for (Subject subject : ids.stream().map(Subject::of).distinct().toList()) {
      for (DataFile file : Lake.plan(table.newScan().filter(subject.rows()))) {
        for (List<String> names :
            FileContents.distinct(
                table, file, "study", "subject", "session", "recording", "dataset")) {
          RecordingId id = new RecordingId(names.get(0), names.get(1), names.get(2), names.get(3));
          if (wanted.contains(id)) {
            found.computeIfAbsent(id, key -> new TreeSet<>()).add(names.get(4));
          }
        }
      }
    }
    return found;
  }

  /**
   * From each dataset that was made while some recordings of a subject stood under other subjects,
   * to their names then.
   */
  public static Map<String, Set<RecordingId>> underFormerNames(Lake lake, Subject subject)
      throws IOException {
    Map<String, Set<RecordingId>> found = new TreeMap<>();
    Map<RecordingId, Instant> former = Amendment.formerNames(lake, subject);
    for (Dataset dataset : former.isEmpty() ? List.<Dataset>of() : Dataset.all(lake)) {
      former.forEach(
          (id, until) -> {
            if (dataset.created().isBefore(until)) {
              found.computeIfAbsent(dataset.name(), name -> new HashSet<>()).add(id);
            }
          });
    }
    return found;
  }
}
