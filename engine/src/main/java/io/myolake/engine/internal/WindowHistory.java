package io.myolake.engine.internal;

import io.myolake.engine.internal.table.CorrectedWindow;
import io.myolake.schemas.Micros;
import io.myolake.schemas.internal.InputName;
import io.myolake.signal.Stored;
import io.myolake.signal.quality.Flag;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The latest windows of a stream, for models that read more than one. */
public final class WindowHistory {
  private final List<Entry> entries = new ArrayList<>();

  /** Times are in microseconds. */
  private record Entry(
      long start,
      long end,
      boolean gap,
      Map<String, float[]> plain,
      Map<String, float[]> corrected) {}

  public void add(CorrectedWindow window) {
    entries.add(
        new Entry(
            Micros.of(window.start()),
            Micros.of(window.end()),
            window.plain().flags().contains(Flag.GAP),
            window.plainColumns(),
            window.correctedColumns()));
  }

  /**
   * One of the stream's own inputs; empty if it lacks that. No lag reaches back past a gap or the
   * first window.
   *
   * @param age how many windows have been added since the one that it is for
   */
  public float[] own(InputName name, boolean corrected, int age) {
    int place = entries.size() - 1 - age;
    for (int lag = 0; lag < name.lag() && place > 0 && !entries.get(place).gap; lag++) {
      place--;
    }
    Entry entry = entries.get(place);
    return name.kept(
        (corrected ? entry.corrected : entry.plain).getOrDefault(name.feature(), new float[0]));
  }

  /** A plain feature of the latest window that has ended by a time, unless that is long ago. */
  float @Nullable [] latest(String feature, long time) {
    for (int place = entries.size() - 1; place >= 0; place--) {
      Entry entry = entries.get(place);
      if (entry.end - InputName.ROUNDING_MICROS <= time) {
        return time - entry.end
                < Math.max(InputName.FRESH_MICROS, entry.end - entry.start)
                    - InputName.ROUNDING_MICROS
            ? entry.plain.get(feature)
            : null;
      }
    }
    return null;
  }

  /** Forgets all but the last so many. */
  public void keep(int count) {
    if (entries.size() > count) {
      entries.subList(0, entries.size() - count).clear();
    }
  }

  void write(DataOutput out) throws IOException {
    Stored.writeAll(
        out,
        entries,
        (entry, to) -> {
          Stored.writeLongs(to, entry.start, entry.end);
          to.writeBoolean(entry.gap);
          write(to, entry.plain);
          write(to, entry.corrected);
        });
  }

  private static void write(DataOutput out, Map<String, float[]> columns) throws IOException {
    Stored.writeAll(
        out,
        columns.entrySet(),
        (column, to) -> {
          to.writeUTF(column.getKey());
          to.writeInt(column.getValue().length);
          for (float value : column.getValue()) {
            to.writeFloat(value);
          }
        });
  }

  void read(DataInput in) throws IOException {
    entries.addAll(
        Stored.readAll(
            in,
            from ->
                new Entry(
                    from.readLong(),
                    from.readLong(),
                    from.readBoolean(),
                    columns(from),
                    columns(from))));
  }

  private static Map<String, float[]> columns(DataInput in) throws IOException {
    Map<String, float[]> columns = new LinkedHashMap<>();
    for (int count = in.readInt(); count > 0; count--) {
      String name = in.readUTF();
      float[] values = new float[in.readInt()];
      for (int i = 0; i < values.length; i++) {
        values[i] = in.readFloat();
      }
      columns.put(name, values);
    }
    return columns;
  }
}
