package io.myolake.signal.quality;

import io.myolake.signal.Stored;
import io.myolake.signal.internal.MissingSamples;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Follows each channel's missing samples from block to block, and gives each run once it ends. */
public final class Dropouts {
  /** The number of the sample after each channel's latest value. */
  private final long[] reached;

  private record Run(long from, long to) {}

  /** Starts at the recording's first sample. */
  public Dropouts(int channels) {
    reached = new long[channels];
  }

  /** Takes the next block, with NaN for a missing sample. */
  public void accept(long firstSample, double[][] raw, long lostPackets, Consumer<Dropout> rows) {
    Map<Run, List<Integer>> runs = new LinkedHashMap<>();
    for (int channel = 0; channel < raw.length; channel++) {
      double[] x = raw[channel];
      long next = reached[channel];
      if (next == firstSample && !MissingSamples.mayBeIn(x, 0, x.length)) {
        reached[channel] += x.length;
        continue;
      }
      for (int i = 0; i < x.length; i++) {
        if (!Double.isNaN(x[i])) {
          if (firstSample + i > next) {
            add(runs, new Run(next, firstSample + i), channel);
          }
          next = firstSample + i + 1;
        }
      }
      reached[channel] = next;
    }
    runs.forEach(
        (run, channels) -> rows.accept(new Dropout(run.from, run.to, channels, lostPackets > 0)));
  }

  /** Gives the runs that last until the stream ends, before a sample. */
  public void finish(long endSample, Consumer<Dropout> rows) {
    Map<Run, List<Integer>> runs = new LinkedHashMap<>();
    for (int channel = 0; channel < reached.length; channel++) {
      if (reached[channel] < endSample) {
        add(runs, new Run(reached[channel], endSample), channel);
      }
    }
    runs.forEach((run, channels) -> rows.accept(new Dropout(run.from, run.to, channels, false)));
  }

  private static void add(Map<Run, List<Integer>> runs, Run run, int channel) {
    runs.computeIfAbsent(run, none -> new ArrayList<>()).add(channel);
  }

  /** Writes the state. */
  public void write(DataOutput out) throws IOException {
    Stored.writeLongs(out, reached);
  }

  /** Takes on the state written for as many channels. */
  public void read(DataInput in) throws IOException {
    Stored.readLongs(in, reached);
  }
}
