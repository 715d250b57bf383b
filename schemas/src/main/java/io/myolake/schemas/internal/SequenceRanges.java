package io.myolake.schemas.internal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A set of sequence numbers, kept as ranges so that its size follows the holes and not the frames.
 */
public final class SequenceRanges {
  /** From the first number of each range to the one after its last. */
  private final NavigableMap<Long, Long> ranges = new TreeMap<>();

  public boolean contains(long number) {
    Map.Entry<Long, Long> below = ranges.floorEntry(number);
    return below != null && number < below.getValue();
  }

  /** Adds a number that is not in the set. */
  public void add(long number) {
    Map.Entry<Long, Long> below = ranges.floorEntry(number);
    Long above = ranges.remove(number + 1);
    ranges.put(
        below != null && below.getValue() == number ? below.getKey() : number,
        above == null ? number + 1 : above);
  }

  /** Adds those of another set. */
  public void addAll(SequenceRanges other) {
    other.ranges.forEach(
        (first, end) -> {
          remove(first, end);
          Map.Entry<Long, Long> below = ranges.floorEntry(first);
          Long above = ranges.remove(end);
          ranges.put(
              below != null && below.getValue().equals(first) ? below.getKey() : first,
              above == null ? end : above);
        });
  }

  /** Takes out whichever it has of the numbers from one up to, not including, another. */
  public void remove(long first, long end) {
    for (long cut : new long[] {first, end}) {
      Map.Entry<Long, Long> across = ranges.lowerEntry(cut);
      if (across != null && across.getValue() > cut) {
        ranges.put(cut, across.getValue());
        ranges.put(across.getKey(), cut);
      }
    }
    ranges.subMap(first, end).clear();
  }

  /**
   * The runs that it lacks below its highest number, from the first of each to the one after it.
   */
  public NavigableMap<Long, Long> holes() {
    NavigableMap<Long, Long> holes = new TreeMap<>();
    long reached = 0;
    for (Map.Entry<Long, Long> range : ranges.entrySet()) {
      if (range.getKey() > reached) {
        holes.put(reached, range.getKey());
      }
      reached = range.getValue();
    }
    return holes;
  }

  /** How many runs of missing numbers would lie between its ranges with one more number. */
  public int holesWith(long number) {
    return ranges.size() - (contains(number - 1) ? 1 : 0) - (contains(number + 1) ? 1 : 0);
  }

  /** Whether it holds every number from 0 to its highest. */
  public boolean isUnbroken() {
    return ranges.size() == 1 && contains(0);
  }

  /** The number after the highest, or 0. */
  public long end() {
    return ranges.isEmpty() ? 0 : ranges.lastEntry().getValue();
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(ranges.size());
    for (Map.Entry<Long, Long> range : ranges.entrySet()) {
      out.writeLong(range.getKey());
      out.writeLong(range.getValue());
    }
  }

  public void read(DataInput in) throws IOException {
    for (int count = in.readInt(); count > 0; count--) {
      ranges.put(in.readLong(), in.readLong());
    }
  }
}
