package io.myolake.jobs.recording;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A set of sequence numbers, kept as ranges so that its size follows the holes and not the frames.
 */
final class Ranges {
  /** From the first number of each range to the one after its last. */
  private final NavigableMap<Long, Long> ranges = new TreeMap<>();

  boolean contains(long number) {
    Map.Entry<Long, Long> below = ranges.floorEntry(number);
    return below != null && number < below.getValue();
  }

  /** Adds a number that is not in the set. */
  void add(long number) {
    Map.Entry<Long, Long> below = ranges.floorEntry(number);
    Long above = ranges.remove(number + 1);
    ranges.put(
        below != null && below.getValue() == number ? below.getKey() : number,
        above == null ? number + 1 : above);
  }

  /** How many runs of missing numbers would lie between its ranges with one more number. */
  int holesWith(long number) {
    return ranges.size() - (contains(number - 1) ? 1 : 0) - (contains(number + 1) ? 1 : 0);
  }

  /** Whether it holds every number from 0 to its highest. */
  boolean isUnbroken() {
    return ranges.size() == 1 && contains(0);
  }

  /** The number after the highest, or 0. */
  long end() {
    return ranges.isEmpty() ? 0 : ranges.lastEntry().getValue();
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(ranges.size());
    for (Map.Entry<Long, Long> range : ranges.entrySet()) {
      out.writeLong(range.getKey());
      out.writeLong(range.getValue());
    }
  }

  void read(DataInput in) throws IOException {
    for (int count = in.readInt(); count > 0; count--) {
      ranges.put(in.readLong(), in.readLong());
    }
  }
}
