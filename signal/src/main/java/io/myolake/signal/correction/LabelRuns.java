package io.myolake.signal.correction;

import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Counts the unbroken runs of each label in a session, in each named position. */
final class LabelRuns {
  private static final int MOST = 256;

  private final Map<String, Integer> counts = new TreeMap<>();
  private @Nullable String last;

  /**
   * Which run of its label a window belongs to, from 1. Past the most labels, a very high number.
   *
   * @param begins whether it is the first of a recording
   */
  int next(@Nullable String label, @Nullable String position, boolean begins) {
    String key =
        label == null ? null : label.length() + ":" + label + (position == null ? "" : position);
    if (key != null
        && (begins || !key.equals(last))
        && (counts.size() < MOST || counts.containsKey(key))) {
      counts.merge(key, 1, Integer::sum);
    }
    last = key;
    return key == null ? Integer.MAX_VALUE : counts.getOrDefault(key, Integer.MAX_VALUE);
  }

  void write(DataOutput out) throws IOException {
    Stored.writeText(out, last);
    out.writeInt(counts.size());
    for (Map.Entry<String, Integer> count : counts.entrySet()) {
      out.writeUTF(count.getKey());
      out.writeInt(count.getValue());
    }
  }

  void read(DataInput in) throws IOException {
    last = Stored.readText(in);
    for (int left = in.readInt(); left > 0; left--) {
      counts.put(in.readUTF(), in.readInt());
    }
  }
}
