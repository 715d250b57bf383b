package io.myolake.signal.window;

import io.myolake.signal.Doubles;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.feature.Window;
import io.myolake.signal.filter.Filter;
import io.myolake.signal.filter.Mains;
import io.myolake.signal.recipe.Processing;
import io.myolake.signal.recipe.Recipe;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Filters one stream and computes the features of its windows.
 *
 * <p>Window {@code k} covers the samples from {@code k * step} up to {@code k * step + window},
 * also after a gap. A channel that misses a sample has no values in the windows that cover it, and
 * a window in which every channel misses one is left out. The result is the same, bit for bit,
 * however the samples are cut into blocks.
 */
public final class FeatureExtractor {
  private static final long NEVER = Long.MIN_VALUE / 2;

  private final List<Feature> features;
  private final List<Filter> filters;
  private final int size;
  private final int step;
  private final long settling;
  private final Window window;
  private final Labels labels = new Labels();
  private final Labels positions = new Labels();

  /** The filtered samples of the open window, by channel. */
  private final double[][] open;

  /** The number of the sample after each channel's latest missing one. */
  private final long[] gapEnd;

  private long windowStart;
  private long nextSample;

  private FeatureExtractor(Processing processing, Mains mains, double rate, int channels) {
    size = processing.windowSamples(rate, channels);
    step = processing.stepSamples(rate);
    features = processing.features();
    filters =
        processing.filters().stream().map(filter -> filter.start(rate, channels, mains)).toList();
    settling = filters.stream().mapToLong(Filter::settlingSamples).max().orElse(0);
    window = new Window(size, rate);
    open = new double[channels][size];
    gapEnd = new long[channels];
    Arrays.fill(gapEnd, NEVER);
  }

  /**
   * Starts a stream whose rate is in Hz. Empty if the recipe has no features for its modality.
   *
   * @throws IllegalArgumentException if the recipe is impossible for it, naming the setting
   */
  public static Optional<FeatureExtractor> of(
      Recipe recipe, String modality, double rate, int channels) {
    return recipe
        .processing(modality)
        .map(processing -> new FeatureExtractor(processing, recipe.mains(), rate, channels));
  }

  /** Takes a block's labels, before {@link #accept} takes its samples. */
  public Labels labels() {
    return labels;
  }

  /** Takes a block's limb positions, before {@link #accept} takes its samples. */
  public Labels positions() {
    return positions;
  }

  /** The length of a window, in samples. */
  public int windowSamples() {
    return size;
  }

  /** The distance between windows, in samples. */
  public int stepSamples() {
    return step;
  }

  /** The mains frequency in Hz, as given or as found so far. */
  public OptionalInt mains() {
    return filters.stream().flatMapToInt(filter -> filter.mains().stream()).findFirst();
  }

  /**
   * Takes the next block, and gives each window that it completes.
   *
   * @param firstSample not before the end of the last block; samples between the two are missing
   * @param values by channel, with NaN for a missing sample; they are overwritten
   */
  public void accept(long firstSample, double[][] values, Consumer<FeatureWindow> windows) {
    if (firstSample < nextSample) {
      throw new IllegalArgumentException(
          "Invalid block from sample " + firstSample + ": the stream is already at " + nextSample);
    }
    if (firstSample > nextSample) {
      filters.forEach(Filter::restart);
      Arrays.fill(gapEnd, firstSample);
      windowStart = Math.max(windowStart, (firstSample + step - 1) / step * step);
      nextSample = firstSample;
    }
    for (Filter filter : filters) {
      filter.apply(values, firstSample);
    }
    long end = firstSample + values[0].length;
    while (nextSample < end) {
      take(values, firstSample, Math.min(end, windowStart + size));
      if (nextSample == windowStart + size) {
        close(windows);
      }
    }
    labels.forgetBefore(windowStart);
    positions.forgetBefore(windowStart);
  }

  /** Moves the block's samples before {@code until} into the open window. */
  private void take(double[][] values, long firstSample, long until) {
    int from = (int) (nextSample - firstSample);
    int to = (int) (until - firstSample);
    // Where the step is longer than the window, some samples are in no window.
    long kept = Math.max(nextSample, windowStart);
    for (int channel = 0; channel < open.length; channel++) {
      double[] x = values[channel];
      for (int i = from; i < to; i++) {
        if (Double.isNaN(x[i])) {
          gapEnd[channel] = firstSample + i + 1;
        }
      }
      if (kept < until) {
        System.arraycopy(
            x,
            (int) (kept - firstSample),
            open[channel],
            (int) (kept - windowStart),
            (int) (until - kept));
      }
    }
    nextSample = until;
  }

  private void close(Consumer<FeatureWindow> windows) {
    long earliestGap = Long.MAX_VALUE;
    long latestGap = NEVER;
    for (long gap : gapEnd) {
      earliestGap = Math.min(earliestGap, gap);
      latestGap = Math.max(latestGap, gap);
    }
    if (earliestGap <= windowStart) {
      windows.accept(measure(latestGap));
    }
    if (step < size) {
      for (double[] samples : open) {
        System.arraycopy(samples, step, samples, 0, size - step);
      }
    }
    windowStart += step;
  }

  private FeatureWindow measure(long latestGap) {
    Set<Flag> flags = EnumSet.noneOf(Flag.class);
    float[][] values = new float[features.size()][open.length];
    for (int channel = 0; channel < open.length; channel++) {
      boolean whole = gapEnd[channel] <= windowStart;
      window.load(open[channel]);
      for (int f = 0; f < values.length; f++) {
        float value = whole ? (float) features.get(f).of(window) : Float.NaN;
        if (whole && !Float.isFinite(value)) {
          flags.add(Flag.UNDEFINED);
          value = Float.NaN;
        }
        values[f][channel] = value;
      }
      if (whole && windowStart - Math.max(0, gapEnd[channel]) < settling) {
        flags.add(Flag.WARM_UP);
      }
    }
    if (windowStart - latestGap < Math.max(settling, step)) {
      flags.add(Flag.GAP);
    }
    Labels.Vote label = labels.vote(windowStart, nextSample);
    Labels.Vote position = positions.vote(windowStart, nextSample);
    if (label.mixed()) {
      flags.add(Flag.MIXED_LABEL);
    }
    if (position.mixed()) {
      flags.add(Flag.MIXED_POSITION);
    }
    Map<Feature, float[]> byFeature = new EnumMap<>(Feature.class);
    for (int f = 0; f < values.length; f++) {
      byFeature.put(features.get(f), values[f]);
    }
    return new FeatureWindow(windowStart, label.value(), position.value(), flags, byFeature);
  }

  /** Writes the state. Whoever stores it gives it a version. */
  public void write(DataOutput out) throws IOException {
    out.writeLong(windowStart);
    out.writeLong(nextSample);
    for (long gap : gapEnd) {
      out.writeLong(gap);
    }
    Doubles.write(out, open);
    labels.write(out);
    positions.write(out);
    for (Filter filter : filters) {
      filter.write(out);
    }
  }

  /** Takes on the state written by an extractor that was made with the same arguments. */
  public void read(DataInput in) throws IOException {
    windowStart = in.readLong();
    nextSample = in.readLong();
    for (int channel = 0; channel < gapEnd.length; channel++) {
      gapEnd[channel] = in.readLong();
    }
    Doubles.read(in, open);
    labels.read(in);
    positions.read(in);
    for (Filter filter : filters) {
      filter.read(in);
    }
  }
}
