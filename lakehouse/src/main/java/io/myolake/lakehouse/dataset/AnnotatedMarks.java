package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.schemas.Block;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Micros;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A recording's labels and positions as they were annotated when a dataset was made. */
final class AnnotatedMarks {
  /** For each kind, what holds from each time on; an empty text where no annotation does. */
  private final Map<String, NavigableMap<Instant, String>> timelines = new TreeMap<>();

  /** Reads them from a view of the annotations. */
  AnnotatedMarks(Database database, String view, RecordingId id) throws IOException, SQLException {
    database.read(
        "select kind, epoch_us(start_time), epoch_us(end_time), text from %s where kind in ('label', 'position') and subject = %s and session = %s and recording = %s order by loaded_time, line"
            .formatted(
                view, Sql.literal(id.subject()), Sql.literal(id.session()), Sql.literal(id.name())),
        row -> {
          NavigableMap<Instant, String> line =
              timelines.computeIfAbsent(
                  row.getString(1), kind -> new TreeMap<>(Map.of(Instant.MIN, "")));
          Instant start = Micros.toInstant(row.getLong(2));
          Instant end = Micros.toInstant(row.getLong(3));
          line.put(end, line.floorEntry(end).getValue());
          line.subMap(start, end).clear();
          line.put(start, row.getString(4));
        });
  }

  /** The block with them in place of the recorded ones, where they reach. */
  Block applyTo(Block block) {
    if (timelines.isEmpty()) {
      return block;
    }
    List<Mark> marks = new ArrayList<>(block.marks());
    timelines.forEach(
        (kind, line) -> {
          String[] values = new String[block.samples().count()];
          Arrays.fill(values, "");
          for (Mark mark : block.marks()) {
            if (mark.kind().equals(kind)) {
              int from = (int) (mark.firstSample() - block.firstSample());
              Arrays.fill(values, from, from + mark.samples(), mark.value());
            }
          }
          for (int i = 0; i < values.length; i++) {
            String annotated =
                line.floorEntry(block.clock().timeOf(block.firstSample() + i)).getValue();
            values[i] = annotated.isEmpty() ? values[i] : annotated;
          }
          marks.removeIf(mark -> mark.kind().equals(kind));
          int first = 0;
          for (int i = 1; i <= values.length; i++) {
            if (i == values.length || !values[i].equals(values[first])) {
              if (!values[first].isEmpty()) {
                marks.add(new Mark(kind, values[first], block.firstSample() + first, i - first));
              }
              first = i;
            }
          }
        });
    return block.withMarks(marks);
  }
}
