package io.myolake.schemas;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Successive samples of one stream, with their gaps, labels and time.
 *
 * @param firstSample counted from the start of the recording; samples that a stream skips between
 *     two blocks are a gap
 * @param reception null unless the samples came from a live device
 */
public record Block(
    StreamInfo stream,
    long firstSample,
    Samples samples,
    List<Gap> gaps,
    List<Mark> marks,
    SampleClock clock,
    @Nullable Reception reception) {

  public Block {
    Limits.checkRange("first sample", firstSample, 0, Limits.NUMBER);
    int channels = stream.channels().size();
    if (samples.channels() != channels) {
      throw new IllegalArgumentException(
          "Invalid block of " + samples.channels() + " channels: its stream has " + channels);
    }
    long end = firstSample + samples.count();
    Limits.checkTime("time of the first sample", clock.timeOf(firstSample));
    Limits.checkTime("time of the last sample", clock.timeOf(end));
    Limits.checkRange("number of gaps", gaps.size(), 0, Limits.ITEMS);
    Limits.checkRange("number of marks", marks.size(), 0, Limits.ITEMS);
    long missing = 0;
    for (Gap gap : gaps) {
      checkRun("gap", gap.firstSample(), gap.samples(), firstSample, end);
      Integer channel = gap.channel();
      if (channel != null) {
        Limits.checkRange("channel of a gap", channel, 0, channels - 1);
      }
      missing += (long) gap.samples() * (channel == null ? channels : 1);
    }
    Limits.checkRange("number of missing values", missing, 0, (long) channels * samples.count());
    long labelled = firstSample;
    long positioned = firstSample;
    for (Mark mark : marks) {
      long first = mark.firstSample();
      switch (mark.kind()) {
        case Mark.LABEL -> labelled = checkRun("label", first, mark.samples(), labelled, end);
        case Mark.POSITION ->
            positioned = checkRun("position", first, mark.samples(), positioned, end);
        default -> checkRun("mark", first, mark.samples(), firstSample, end);
      }
    }
    gaps = List.copyOf(gaps);
    marks = List.copyOf(marks);
  }

  /** The number of the sample after this block's last. */
  public long endSample() {
    return firstSample + samples.count();
  }

  /** This block with other marks. */
  public Block withMarks(List<Mark> others) {
    return new Block(stream, firstSample, samples, gaps, others, clock, reception);
  }

  /** The values by channel, in the stream's unit, with NaN for each that is missing or infinite. */
  public double[][] values() {
    double[][] values = new double[samples.channels()][samples.count()];
    boolean mayOverflow = samples.mayOverflow();
    for (int channel = 0; channel < values.length; channel++) {
      double[] row = values[channel];
      samples.read(channel, row);
      for (int i = 0; i < row.length && mayOverflow; i++) {
        if (Double.isInfinite(row[i])) {
          row[i] = Double.NaN;
        }
      }
    }
    for (Gap gap : gaps) {
      int from = (int) (gap.firstSample() - firstSample);
      Integer only = gap.channel();
      int end = only == null ? values.length : only + 1;
      for (int channel = only == null ? 0 : only; channel < end; channel++) {
        Arrays.fill(values[channel], from, from + gap.samples(), Double.NaN);
      }
    }
    return values;
  }

  private static long checkRun(String what, long first, int samples, long from, long end) {
    if (samples < 1 || first < from || first > end - samples) {
      throw new IllegalArgumentException(
          "Invalid %s of %d samples from %d: must lie in samples %d to %d"
              .formatted(what, samples, first, from, end - 1));
    }
    return first + samples;
  }
}
