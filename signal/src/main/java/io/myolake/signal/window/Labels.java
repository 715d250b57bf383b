package io.myolake.signal.window;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The runs of one kind of label that windows have yet to cover. */
public final class Labels {
  private final Deque<Run> runs = new ArrayDeque<>();

  private record Run(String value, long from, long to) {
    long within(long start, long end) {
      return Math.max(0, Math.min(to, end) - Math.max(from, start));
    }
  }

  /** The label of a window, and whether some of its samples have another or none. */
  record Vote(@Nullable String value, boolean mixed) {}

  Labels() {}

  /** Labels samples that come after all those labelled so far. */
  public void add(String value, long firstSample, int samples) {
    Run last = runs.peekLast();
    if (last != null && last.to == firstSample && last.value.equals(value)) {
      runs.removeLast();
      runs.addLast(new Run(value, last.from, firstSample + samples));
    } else {
      runs.addLast(new Run(value, firstSample, firstSample + samples));
    }
  }

  /**
   * The label of most samples in the range. A label wins a tie with none, and a later one with an
   * earlier.
   */
  Vote vote(long start, long end) {
    forgetBefore(start);
    Run first = runs.peekFirst();
    if (first == null || first.from >= end) {
      return new Vote(null, false);
    }
    if (first.within(start, end) == end - start) {
      return new Vote(first.value, false);
    }
    Map<String, Long> counts = new HashMap<>();
    String best = null;
    long most = 0;
    long unlabelled = end - start;
    for (Run run : runs) {
      if (run.from >= end) {
        break;
      }
      unlabelled -= run.within(start, end);
      long count = counts.merge(run.value, run.within(start, end), Long::sum);
      if (count >= most) {
        best = run.value;
        most = count;
      }
    }
    return new Vote(most >= unlabelled ? best : null, true);
  }

  void forgetBefore(long sample) {
    while (!runs.isEmpty() && runs.getFirst().to <= sample) {
      runs.removeFirst();
    }
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(runs.size());
    for (Run run : runs) {
      out.writeUTF(run.value);
      out.writeLong(run.from);
      out.writeLong(run.to);
    }
  }

  void read(DataInput in) throws IOException {
    runs.clear();
    for (int count = in.readInt(); count > 0; count--) {
      runs.add(new Run(in.readUTF(), in.readLong(), in.readLong()));
    }
  }
}
