package io.myolake.signal.window;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import io.myolake.signal.contraction.Listener;
import io.myolake.signal.contraction.Outline;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.feature.FeatureSet;
import io.myolake.signal.filter.Baseline;
import io.myolake.signal.filter.Chain;
import io.myolake.signal.gait.Rule;
import io.myolake.signal.internal.noise.NoiseWatch;
import io.myolake.signal.quality.Findings;
import io.myolake.signal.quality.Flag;
import io.myolake.signal.quality.Inspector;
import io.myolake.signal.quality.Minutes;
import io.myolake.signal.recipe.Processing;
import io.myolake.signal.recipe.Recipe;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Filters one stream, and measures and flags its windows. A channel that misses a sample has no
 * values in the windows that cover it, and a window in which every channel misses one is left out.
 * An extreme sample counts as missing, but its windows are kept, to show their flag.
 */
public final class FeatureExtractor {
  /**
   * Begins the state. The first form, which lacks the watch for noise, begins with a sample's
   * number.
   */
  private static final long SECOND_FORM = -2;

  private final Signal signal;
  private final Chain chain;
  private final long settling;
  private final OpenWindow open;
  private final FeatureSet features;
  private final Inspector inspector;
  private final @Nullable NoiseWatch noise;
  private final Excitation excitation;
  private final @Nullable Listener listener;
  private final @Nullable Outline outline;

  /** Follows the windows' means, if the change from rest is asked for. */
  private final @Nullable Baseline rest;

  private final Labels labels = new Labels();
  private final Labels positions = new Labels();

  FeatureExtractor(Recipe recipe, Processing processing, Signal signal) {
    this.signal = signal;
    chain = new Chain(processing.filters(), signal, recipe.mains());
    settling = chain.settlingSamples();
    int decimation = chain.decimation();
    int size = processing.windowSamples(signal, decimation);
    open =
        new OpenWindow(
            size, processing.stepSamples(signal, decimation), decimation, signal.channels());
    features =
        new FeatureSet(
            processing.features(),
            size / decimation,
            signal.rate() / decimation,
            signal.channels(),
            signal.unit());
    inspector = new Inspector(signal, size, recipe.mains(), recipe.quality());
    noise = NoiseWatch.of(signal, open.step, recipe, processing.filters());
    excitation = new Excitation(signal, settling);
    listener = Listener.of(signal, recipe.contractions()).orElse(null);
    outline =
        signal.is("emg", "emg-envelope") && Rule.of(recipe.gait()) != Rule.NONE
            ? new Outline(signal)
            : null;
    rest =
        features.widths().containsKey(Feature.CHANGE)
            ? Baseline.of(signal, signal.rate() / open.step)
            : null;
  }

  /** Takes a block's labels, before its samples are taken. */
  public Labels labels() {
    return labels;
  }

  /** Takes a block's limb positions, before its samples are taken. */
  public Labels positions() {
    return positions;
  }

  /** The length of a window, in samples. */
  public int windowSamples() {
    return open.size;
  }

  /** The distance between windows, in samples. */
  public int stepSamples() {
    return open.step;
  }

  /** The features, and how many values each has for a channel. */
  public Map<Feature, Integer> widths() {
    return features.widths();
  }

  /** The mains frequency in Hz, as given or as found so far. */
  public OptionalInt mains() {
    return chain.mains();
  }

  /** The stream's part in the detection of contractions, if it has one. */
  public Optional<Listener> listener() {
    return Optional.ofNullable(listener);
  }

  void skipTo(long sample) {
    chain.restart();
    open.skipTo(sample);
    if (noise != null) {
      noise.restart();
    }
  }

  void finish(Results results) {
    if (outline != null) {
      outline.finish(results::outline);
    }
  }

  /** Filters a block, which is then to be taken part by part. */
  Pass begin(long firstSample, double[][] raw, Delivery delivery) {
    return new Pass(firstSample, raw, delivery);
  }

  /** One block on its way into the windows. */
  final class Pass {
    private final long firstSample;
    private final double[][] raw;
    private final double[][] conditioned;
    private final double[][] filtered;
    private final Delivery delivery;

    private Pass(long firstSample, double[][] raw, Delivery delivery) {
      this.firstSample = firstSample;
      this.raw = raw;
      this.delivery = delivery;
      conditioned = chain.condition(raw, firstSample, delivery.celsius());
      filtered = chain.finish(conditioned, firstSample);
    }

    /** Takes the samples from one number up to another, which lie in the open minute. */
    void take(long from, long to, Minutes minutes, Results results) {
      for (long sample = from; sample < to; ) {
        long until = Math.min(Math.min(to, open.end()), nextChange(sample));
        int first = (int) (sample - firstSample);
        int last = (int) (until - firstSample);
        open.take(raw, filtered, first, last, sample);
        if (noise != null) {
          noise.take(raw, first, last, sample);
        }
        if (listener != null && sample >= excitation.settledAt()) {
          listener.take(conditioned, first, last, sample, delivery.micros());
        }
        if (outline != null) {
          outline.take(conditioned, first, last, sample, results::outline);
        }
        if (until == open.end()) {
          close(minutes, results);
        }
        sample = until;
      }
      labels.forgetBefore(open.start());
      positions.forgetBefore(open.start());
    }

    /** Brings the excitation up to a sample, and gives the next at which it changes or settles. */
    private long nextChange(long sample) {
      if (delivery.excitations().isEmpty()) {
        return sample < excitation.settledAt() ? excitation.settledAt() : Long.MAX_VALUE;
      }
      Map.Entry<Long, Double> now = delivery.excitations().floorEntry(sample);
      if (now != null && signal.is("eim")) {
        excitation.set(sample, now.getValue());
      }
      long change =
          Objects.requireNonNullElse(delivery.excitations().higherKey(sample), Long.MAX_VALUE);
      return sample < excitation.settledAt() ? Math.min(change, excitation.settledAt()) : change;
    }
  }

  private void close(Minutes minutes, Results results) {
    BitSet absent = open.absent();
    BitSet extreme = open.extreme(absent);
    if (absent.cardinality() < signal.channels() || !extreme.isEmpty()) {
      Findings findings = inspector.inspect(open.raw, open.start(), absent);
      for (int channel = extreme.nextSetBit(0);
          channel >= 0;
          channel = extreme.nextSetBit(channel + 1)) {
        findings.flag(Flag.EXTREME, channel);
      }
      double[][] samples = open.samples();
      if (noise != null) {
        inspectNoise(noise, samples, absent, findings);
      }
      FeatureWindow window = measure(samples, absent, findings);
      minutes.add(open.start(), findings, channel -> power(samples[channel]));
      if (listener != null) {
        listener.observe(window.label(), findings.flagged());
      }
      results.window(window);
    }
    open.advance();
  }

  private void inspectNoise(
      NoiseWatch watch, double[][] samples, BitSet absent, Findings findings) {
    boolean waveform = chain.decimation() == 1 && !chain.rectifies();
    for (int channel = absent.nextClearBit(0);
        channel < samples.length;
        channel = absent.nextClearBit(channel + 1)) {
      watch.inspect(
          channel,
          open.raw[channel],
          waveform && !isWarmingUp(channel) ? samples[channel] : null,
          findings);
    }
  }

  private boolean isWarmingUp(int channel) {
    return open.start() - Math.max(0, open.gapEnd[channel]) < settling;
  }

  private double power(double[] x) {
    return Doubles.variance(
        x,
        0,
        x.length,
        signal.oscillates() && !chain.rectifies() ? Doubles.mean(x, 0, x.length) : 0);
  }

  private FeatureWindow measure(double[][] samples, BitSet absent, Findings findings) {
    long start = open.start();
    boolean settled = start >= excitation.settledAt();
    BitSet unmeasured = (BitSet) absent.clone();
    for (int channel = 0; channel < samples.length; channel++) {
      if (!absent.get(channel) && isWarmingUp(channel)) {
        findings.flag(Flag.WARM_UP, channel);
      }
      if (start - open.gapEnd[channel] < Math.max(settling, open.step)) {
        findings.flag(Flag.GAP, channel);
      }
      if (!settled) {
        findings.flag(Flag.SETTLING, channel);
        unmeasured.set(channel);
      }
    }
    BitSet undefined = new BitSet();
    Map<Feature, float[]> values = features.measure(samples, unmeasured, undefined);
    for (int channel = undefined.nextSetBit(0);
        channel >= 0;
        channel = undefined.nextSetBit(channel + 1)) {
      findings.flag(Flag.UNDEFINED, channel);
    }
    if (rest != null) {
      subtractRest(rest, requireNonNull(values.get(Feature.CHANGE)), settled);
    }
    Set<Flag> flags = EnumSet.noneOf(Flag.class);
    flags.addAll(findings.flagged().keySet());
    Labels.Vote label = labels.vote(start, open.end());
    Labels.Vote position = positions.vote(start, open.end());
    if (label.mixed()) {
      flags.add(Flag.MIXED_LABEL);
    }
    if (position.mixed()) {
      flags.add(Flag.MIXED_POSITION);
    }
    return new FeatureWindow(
        start,
        label.value(),
        position.value(),
        excitation.hertz(),
        flags,
        findings.flagged(),
        values);
  }

  /** Each excitation has a resting level of its own. */
  private static void subtractRest(Baseline baseline, float[] means, boolean settled) {
    if (!settled) {
      baseline.reset();
    }
    double[][] changes = new double[means.length][];
    Arrays.setAll(changes, channel -> new double[] {means[channel]});
    baseline.apply(changes, 0);
    for (int channel = 0; channel < means.length; channel++) {
      means[channel] = (float) changes[channel][0];
    }
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(SECOND_FORM);
    if (noise != null) {
      noise.write(out);
    }
    open.write(out);
    labels.write(out);
    positions.write(out);
    chain.write(out);
    inspector.write(out);
    excitation.write(out);
    if (outline != null) {
      outline.write(out);
    }
    if (listener != null) {
      listener.write(out);
    }
    if (rest != null) {
      rest.write(out);
    }
  }

  void read(DataInput in) throws IOException {
    long start = in.readLong();
    if (start == SECOND_FORM) {
      if (noise != null) {
        noise.read(in);
      }
      start = in.readLong();
    }
    open.read(start, in);
    labels.read(in);
    positions.read(in);
    chain.read(in);
    inspector.read(in);
    excitation.read(in);
    if (outline != null) {
      outline.read(in);
    }
    if (listener != null) {
      listener.read(in);
    }
    if (rest != null) {
      rest.read(in);
    }
  }
}
