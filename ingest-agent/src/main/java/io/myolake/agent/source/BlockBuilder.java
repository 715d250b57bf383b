package io.myolake.agent.source;

import io.myolake.agent.internal.BulkCursor;
import io.myolake.schemas.Block;
import io.myolake.schemas.Gap;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Mark;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gathers a stream's samples, one instant at a time, into blocks. */
public final class BlockBuilder {
  private final StreamInfo stream;
  private final SampleClock clock;
  private final double[][] values;
  private final MarkRun label = new MarkRun(Mark.LABEL);
  private final MarkRun position = new MarkRun(Mark.POSITION);
  private final List<Mark> marks = new ArrayList<>();
  private long firstSample;
  private int count;
  private int markedCharacters;

  /** Builds blocks of up to {@code capacity} samples, at the nominal rate from {@code start}. */
  public BlockBuilder(StreamInfo stream, Instant start, int capacity) {
    this.stream = stream;
    this.clock = new SampleClock(0, start, stream.rate());
    this.values = new double[stream.channels().size()][capacity];
  }

  /** Adds a value for each channel, with NaN for a missing one. */
  public void add(double[] sample, @Nullable String labelNow, @Nullable String positionNow) {
    for (int channel = 0; channel < values.length; channel++) {
      values[channel][count] = sample[channel];
    }
    label.set(labelNow);
    position.set(positionNow);
    count++;
  }

  /**
   * Adds as many instants as a cursor has ready and the block has room for, and gives their number.
   * They have the label and position of the last.
   */
  public int addFrom(BulkCursor cursor) {
    int added = cursor.fill(values, count, values[0].length - count);
    count += added;
    return added;
  }

  /** Leaves out samples between two blocks. */
  public void skip(long samples) {
    if (count > 0) {
      throw new IllegalStateException("Cannot skip samples inside a block");
    }
    firstSample += samples;
  }

  /** Whether there is nothing to build. */
  public boolean isEmpty() {
    return count == 0;
  }

  /** Whether the block must be built before more is added. Long labels fill it too. */
  public boolean isFull() {
    return count == values[0].length || markedCharacters > Limits.FRAME_BYTES / 16;
  }

  /** Ends the block, in the smallest type that holds its values exactly. */
  public Block build() {
    return build(Samples.narrowest(values, count));
  }

  /** Ends a block whose values are a device's counts. */
  public Block build(SampleType type, double unitsPerCount) {
    return build(Samples.pack(type, values, count).scaled(unitsPerCount));
  }

  private Block build(Samples samples) {
    label.set(null);
    position.set(null);
    Block block = new Block(stream, firstSample, samples, gaps(), marks, clock, null);
    marks.clear();
    markedCharacters = 0;
    firstSample += count;
    count = 0;
    return block;
  }

  private List<Gap> gaps() {
    List<Gap> gaps = new ArrayList<>();
    BitSet[] missing = new BitSet[values.length];
    BitSet inAll = new BitSet();
    inAll.set(0, count);
    for (int channel = 0; channel < values.length; channel++) {
      missing[channel] = new BitSet();
      double[] x = values[channel];
      for (int i = 0; i < count; i++) {
        if (Double.isNaN(x[i])) {
          missing[channel].set(i);
        }
      }
      inAll.and(missing[channel]);
    }
    addRuns(inAll, null, gaps);
    for (int channel = 0; channel < values.length; channel++) {
      missing[channel].andNot(inAll);
      addRuns(missing[channel], channel, gaps);
    }
    return gaps;
  }

  private void addRuns(BitSet missing, @Nullable Integer channel, List<Gap> gaps) {
    int from = missing.nextSetBit(0);
    while (from >= 0) {
      int to = missing.nextClearBit(from);
      gaps.add(new Gap(firstSample + from, to - from, channel));
      from = missing.nextSetBit(to);
    }
  }

  /** The mark of one kind that is still growing. */
  private final class MarkRun {
    private final String kind;
    private @Nullable String value;
    private int from;

    MarkRun(String kind) {
      this.kind = kind;
    }

    void set(@Nullable String next) {
      if (!Objects.equals(value, next)) {
        if (value != null) {
          marks.add(new Mark(kind, value, firstSample + from, count - from));
          markedCharacters += value.length();
        }
        value = next;
        from = count;
      }
    }
  }
}
