package io.myolake.signal.quality;

import io.myolake.settings.Arguments;
import io.myolake.settings.Parameter;
import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import io.myolake.signal.Simd;
import io.myolake.signal.Stored;
import io.myolake.signal.filter.Mains;
import io.myolake.signal.internal.noise.NoiseWatch;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks for the faults of sensors in the raw samples of a stream's windows. */
public final class Inspector {
  private static final Parameter<Double> MAINS_SHARE =
      Parameter.number(
              "mains-share", 0, 1, "The share of a window's raw power above which hum is flagged")
          .byDefault(0.8);
  private static final Parameter<Double> MOTION_SHARE =
      Parameter.number("motion-share", 0, 1, "The same for motion artefacts").byDefault(0.6);

  /** The keys of a recipe's section on quality. */
  public static final List<Parameter<?>> KEYS =
      List.of(MAINS_SHARE, MOTION_SHARE, NoiseWatch.HUM_SHARE);

  /** Fewer equal samples than this happen by chance. */
  private static final int FLAT_SAMPLES = 16;

  /**
   * An electrode is off if this share of its samples is clipped, or its hum is so many times the
   * median power.
   */
  private static final double RAILED = 0.95;

  private static final double LOOSE_HUM = 100;

  /** Means over this many seconds keep a motion artefact, and little of the EMG. */
  private static final double MOTION_SECONDS = 0.025;

  /** With fewer of those means, or fewer samples in each, noise passes for motion. */
  private static final int LEAST_FOR_MOTION = 4;

  private static final @Nullable ThreadLocal<Gauge> GAUGES =
      Simd.perThread(Gauge.class, "VectorGauge");

  private final Signal signal;
  private final int size;
  private final double mainsShare;
  private final double motionShare;
  private final ClippingCounter clipping;
  private final HumMeter hum;
  private final int motionParts;

  /** How many channels must be flat together: a force cell with no load on it is flat by right. */
  private final int flatGroup;

  /** The value that each channel has kept, or NaN, and since which sample. */
  private final double[] flatAt;

  private final long[] flatSince;

  /**
   * For windows of {@code size} samples.
   *
   * @param settings the values of {@link #KEYS}
   */
  public Inspector(Signal signal, int size, Mains mains, Arguments settings) {
    this.signal = signal;
    this.size = size;
    mainsShare = settings.get(MAINS_SHARE);
    motionShare = settings.get(MOTION_SHARE);
    clipping = new ClippingCounter(signal);
    hum = HumMeter.of(signal.is("emg") ? mains.candidates() : List.of(), size, signal.rate());
    int part = signal.samples(MOTION_SECONDS);
    motionParts =
        signal.is("emg") && Math.min(part, size / part) >= LEAST_FOR_MOTION ? size / part : 0;
    flatGroup = signal.is("fmg") ? signal.channels() / signal.modules() : 1;
    flatAt = Doubles.filled(signal.channels(), Double.NaN);
    flatSince = new long[signal.channels()];
  }

  /**
   * Inspects the next window.
   *
   * @param raw by channel
   * @param absent the channels that miss a sample, which are passed over
   */
  public Findings inspect(double[][] raw, long firstSample, BitSet absent) {
    Findings findings = new Findings(absent, raw.length, hum.frequencies());
    BitSet flat = new BitSet();
    Gauge.Reading[] readings =
        (GAUGES != null && Simd.suits(raw) ? GAUGES.get() : Gauge.SCALAR)
            .read(raw, hum, motionParts);
    for (int channel = absent.nextClearBit(0);
        channel < raw.length;
        channel = absent.nextClearBit(channel + 1)) {
      double[] x = raw[channel];
      Gauge.Reading reading = readings[channel];
      double power = reading.power();
      findings.power[channel] = power;
      if (power > 0 || x[0] != flatAt[channel]) {
        flatAt[channel] = power > 0 ? Double.NaN : x[0];
        flatSince[channel] = firstSample;
      }
      flat.set(channel, power == 0 && firstSample + size - flatSince[channel] >= FLAT_SAMPLES);
      int clipped = clipping.count(channel, x, reading);
      if (clipped > 0) {
        findings.flag(Flag.CLIPPING, channel);
      }
      if (clipped >= RAILED * size && signal.is("emg", "eim")) {
        findings.flag(Flag.LEAD_OFF, channel);
      }

      for (int frequency = 0; frequency < findings.hum.length; frequency++) {
        findings.hum[frequency][channel] =
            Math.min(power, frequency == 0 ? reading.firstHum() : reading.lastHum());
      }
      if (motionParts > 0 && reading.slowPower() > motionShare * power) {
        findings.flag(Flag.MOTION, channel);
      }
    }
    if (!flat.isEmpty() && signal.isMuscular()) {
      flat.stream()
          .filter(
              channel ->
                  flat.nextClearBit(channel - channel % flatGroup)
                      >= channel - channel % flatGroup + flatGroup)
          .forEach(channel -> findings.flag(Flag.FLAT, channel));
    }
    flagHum(findings);
    return findings;
  }

  private void flagHum(Findings findings) {
    double median = Double.NaN;
    for (double[] atFrequency : findings.hum) {
      for (int channel = 0; channel < atFrequency.length; channel++) {
        if (atFrequency[channel] > mainsShare * findings.power[channel]) {
          findings.flag(Flag.MAINS, channel);
          median = Double.isNaN(median) ? Doubles.quantile(findings.power, 0.5) : median;
          if (median > 0 && atFrequency[channel] > LOOSE_HUM * median) {
            findings.flag(Flag.LEAD_OFF, channel);
          }
        }
      }
    }
  }

  /** Writes the state. */
  public void write(DataOutput out) throws IOException {
    Doubles.write(out, flatAt);
    Stored.writeLongs(out, flatSince);
    clipping.write(out);
  }

  /** Takes on the state written by an inspector that was made with the same arguments. */
  public void read(DataInput in) throws IOException {
    Doubles.read(in, flatAt);
    Stored.readLongs(in, flatSince);
    clipping.read(in);
  }
}
