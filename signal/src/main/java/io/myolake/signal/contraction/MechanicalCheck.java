package io.myolake.signal.contraction;

import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import io.myolake.signal.Stored;
import io.myolake.signal.quality.Flag;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Says whether a mechanical signal has moved with a burst of EMG. It compares the level during the
 * burst with that just before, so it needs no resting level and no sign. A jolt swings about the
 * old level, where a contraction holds a new one. Times are in microseconds.
 */
final class MechanicalCheck implements Listener {
  /** How long before an onset the noise is measured. */
  static final long HISTORY = 10_000_000;

  private static final double HOP_SECONDS = 0.05;
  private static final int MOST_GROUPS = 64;
  private static final long BEFORE = 300_000;

  /** The longest electromechanical delay, and how much of a burst is looked at after it. */
  private static final long DELAY = 100_000;

  private static final long DURING = 2_000_000;

  /** A move must be this many times the lower quartile of the steps between hops. */
  private static final double NOISES = 8;

  /** For all but this share of the burst, the level must have made half of the least move. */
  private static final double LAPSES = 0.15;

  /** A signal whose raw samples have not changed at all for this long is broken. */
  private static final long FROZEN = 10_000_000;

  final String modality;
  private final boolean oscillates;
  private final int channels;
  private final int groups;
  private final HopMeter hops;

  /** The level of each group of channels, by the end of its hop. */
  private final NavigableMap<Long, double[]> levels = new TreeMap<>();

  /** When some channel was last seen to be neither flat nor off its lead. */
  private long alive = Long.MIN_VALUE / 2;

  private long time = Long.MIN_VALUE / 2;

  enum Verdict {
    AGREES,
    DISAGREES,
    CANNOT_TELL
  }

  MechanicalCheck(Signal signal) {
    modality = signal.modality();
    oscillates = signal.oscillates();
    channels = signal.channels();
    groups = Math.min(signal.modules(), MOST_GROUPS);
    hops = new HopMeter(signal, HOP_SECONDS);
  }

  /**
   * Whether its word can confirm a burst. Motion shakes a vibration sensor as it does an electrode.
   */
  boolean confirms() {
    return !oscillates;
  }

  @Override
  public void take(double[][] values, int from, int to, long sample, LongUnaryOperator micros) {
    hops.take(
        values,
        from,
        to,
        sample,
        (at, until, number) -> {},
        (end, means, powers) -> add(micros.applyAsLong(end), oscillates ? powers : means));
  }

  @Override
  public void observe(@Nullable String label, Map<Flag, BitSet> flagged) {
    if (flagged.getOrDefault(Flag.LEAD_OFF, new BitSet()).cardinality() == channels) {
      alive = time - FROZEN;
    } else if (flagged.getOrDefault(Flag.FLAT, new BitSet()).cardinality() < channels) {
      alive = time;
    }
  }

  private void add(long end, double[] byChannel) {
    time = end;
    double[] level = new double[groups];
    for (int group = 0; group < groups; group++) {
      double mean =
          Doubles.mean(
              byChannel,
              group * byChannel.length / groups,
              (group + 1) * byChannel.length / groups);
      level[group] = oscillates ? Math.sqrt(mean) : mean;
    }
    if (time - alive < FROZEN) {
      levels.put(time, level);
    }
  }

  /** The time up to which a burst is looked at. */
  static long horizon(Burst burst) {
    return Math.min(burst.offsetTime, burst.onsetTime + DURING) + DELAY;
  }

  boolean hasReached(long wanted) {
    return time >= wanted;
  }

  Verdict judge(Burst burst) {
    long onset = burst.onsetTime;
    double[] before = medians(onset - BEFORE, onset);
    double[] during = medians(onset + DELAY, horizon(burst));
    double move = Doubles.distance(before, during);
    double held =
        Doubles.quantile(
            between(onset + DELAY, horizon(burst)).stream()
                .mapToDouble(level -> Doubles.meanProduct(before, during, level) / move)
                .toArray(),
            LAPSES);
    List<double[]> past = List.copyOf(between(onset - HISTORY, onset));
    double noise =
        Doubles.quantile(
            IntStream.range(1, past.size())
                .mapToDouble(i -> Doubles.distance(past.get(i - 1), past.get(i)))
                .toArray(),
            0.25);
    return Double.isNaN(move + noise)
        ? Verdict.CANNOT_TELL
        : move > NOISES * noise && held > NOISES * noise / 2 ? Verdict.AGREES : Verdict.DISAGREES;
  }

  private Collection<double[]> between(long from, long to) {
    return levels.subMap(from, false, Math.max(from, to), true).values();
  }

  private double[] medians(long from, long to) {
    double[] medians = new double[groups];
    Arrays.setAll(
        medians,
        group ->
            Doubles.quantile(
                between(from, to).stream().mapToDouble(level -> level[group]).toArray(), 0.5));
    return medians;
  }

  /** Keeps what onsets from a time on need, but no more than a span before its last level. */
  void forgetBefore(long onset, long span) {
    if (!levels.isEmpty()) {
      levels
          .headMap(
              Math.min(
                  levels.lastKey(), Math.max(onset, levels.lastKey() - span) - HISTORY - BEFORE))
          .clear();
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    hops.write(out);
    Stored.writeLongs(out, alive, time);
    Stored.writeSeries(out, levels);
  }

  @Override
  public void read(DataInput in) throws IOException {
    hops.read(in);
    alive = in.readLong();
    time = in.readLong();
    Stored.readSeries(in, levels);
  }
}
