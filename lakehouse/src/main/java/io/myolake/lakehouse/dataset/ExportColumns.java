package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.dataset.internal.FactNumbers;
import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.InputName;
import io.myolake.schemas.internal.Muscle;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The names of an export's values, and its facts.
 *
 * @param values one for each of the dataset's inputs
 * @param numeric those of the facts whose every value is a number
 */
record ExportColumns(List<String> values, List<String> facts, Set<String> numeric) {
  /** The one fact that is text and no free text. */
  private static final String GROUP = "group";

  static ExportColumns of(Windows windows) throws IOException, SQLException {
    Set<String> numeric = FactNumbers.in(windows.database, "windows");
    return new ExportColumns(
        windows.dataset.inputs().columns().stream().map(Inputs.Column::name).toList(),
        windows.dataset.facts(),
        numeric);
  }

  /** SQL for a fact of a window as a text. */
  static String text(String fact) {
    return "facts[" + Sql.literal(fact) + "]";
  }

  /** The same as a number if it is one. */
  String typed(String fact) {
    return numeric.contains(fact) ? FactNumbers.number(text(fact)) : text(fact);
  }

  ExportColumns withoutFreeText() {
    return new ExportColumns(
        values,
        facts.stream().filter(fact -> numeric.contains(fact) || fact.equals(GROUP)).toList(),
        numeric);
  }

  /**
   * With each channel's side and muscle in place of its number. All recordings must agree in them.
   */
  ExportColumns byMuscle(Lake lake, Windows windows) throws IOException, SQLException {
    Map<List<String>, RecordingId> kinds = new LinkedHashMap<>();
    Set<RecordingId> ids = new LinkedHashSet<>(windows.recordings());
    for (Subject subject : ids.stream().map(Subject::of).distinct().toList()) {
      Map<RecordingId, StoredRecording> stored =
          StoredRecording.ofSubjects(
              lake, List.of(new RecordingId(subject.study(), subject.name(), "any", "any")));
      for (TableRow row : lake.rows(LakeTable.STREAMS, subject.rows())) {
        StoredRecording recording = stored.get(row.id());
        if (recording != null
            && ids.contains(row.id())
            && row.text("stream").equals(windows.dataset.stream())) {
          kinds.putIfAbsent(
              Muscle.of(recording.recording(), FrameRows.stream(row)).stream()
                  .map(Muscle::toString)
                  .toList(),
              row.id());
        }
      }
    }
    if (kinds.size() != 1 || kinds.keySet().iterator().next().stream().allMatch("none"::equals)) {
      throw new IOException(
          "Cannot name columns by muscle: "
              + (kinds.size() > 1
                  ? kinds.entrySet().stream()
                      .limit(2)
                      .map(kind -> kind.getValue() + " has " + String.join(", ", kind.getKey()))
                      .collect(Collectors.joining(", but "))
                  : "no channel has one")
              + ". Give them with recording set muscles=...");
    }
    List<String> muscles = kinds.keySet().iterator().next();
    return new ExportColumns(
        windows.dataset.inputs().columns().stream()
            .map(
                column -> {
                  String muscle =
                      column.channel() == 0 || column.channel() > muscles.size()
                          ? "none"
                          : muscles.get(column.channel() - 1);
                  String feature = InputName.of(column.feature()).label();
                  String rest = column.name().substring(feature.length());
                  // The number stays where the muscle does not tell the channel from the others.
                  return muscle.equals("none")
                      ? column.name()
                      : feature
                          + "_"
                          + muscle.replace(' ', '_')
                          + (Collections.frequency(muscles, muscle) > 1
                              ? rest
                              : rest.replaceFirst("^_\\d+", ""));
                })
            .toList(),
        facts,
        numeric);
  }
}
