package io.myolake.agent.binary;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * The time of an XDF stream on the recorder's clock. The sender's stamps jitter, so a line is
 * fitted through each unbroken run of them. Its clock's offsets get a line between each two resets.
 */
final class XdfClock {
  /** A larger step in the stamps is a break, and in the offsets a reset. In seconds. */
  private static final double BREAK = 1;

  private static final int MOST_RUNS = 100_000;

  private final boolean signal;
  private double rate;
  private final List<Era> eras = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();
  private double stamp;
  private long samples;

  private static final class Era {
    final LineFit offset = new LineFit();
    double from;
    double to;
    double latest;

    double distance(double time) {
      return Math.max(0, Math.max(from - time, time - to));
    }
  }

  /** Samples without a break. {@code era} is the latest when the first of them was written. */
  record Run(long firstSample, int era, LineFit stamps) {}

  /** The rate is the nominal one, or 0. */
  XdfClock(double rate, boolean signal) {
    this.rate = rate;
    this.signal = signal;
  }

  /**
   * The nominal rate, unless the longest run's stamps are faster by a twentieth or slower by a
   * quarter. Less than that may be lost samples.
   */
  double settleRate() {
    IntToLongFunction length =
        i ->
            (i + 1 < runs.size() ? runs.get(i + 1).firstSample : samples) - runs.get(i).firstSample;
    int longest =
        IntStream.range(0, runs.size())
            .reduce((a, b) -> length.applyAsLong(b) > length.applyAsLong(a) ? b : a)
            .orElseThrow();
    LineFit stamps = runs.get(longest).stamps;
    double first = (double) runs.get(longest).firstSample;
    double seconds = stamps.at(first + (double) length.applyAsLong(longest)) - stamps.at(first);
    double shown = (double) length.applyAsLong(longest) / seconds;
    if (seconds >= (rate > 0 ? 1 : 0.1)
        && Double.isFinite(shown)
        && (shown > 1.05 * rate || shown < 0.75 * rate)) {
      rate = BigDecimal.valueOf(shown).round(new MathContext(4)).doubleValue();
    }
    return rate;
  }

  void offset(double time, double offset) {
    Era era = eras.isEmpty() ? null : eras.get(eras.size() - 1);
    if (era == null || time < era.to || Math.abs(offset - era.latest) > BREAK) {
      era = new Era();
      era.from = time;
      eras.add(era);
    }
    era.offset.add(time, offset);
    era.to = time;
    era.latest = offset;
  }

  /**
   * Takes the next sample's stamp, or NaN if it has none, and gives the stamp that it stands for.
   */
  double next(double stated) {
    double period = rate > 0 ? 1 / rate : 0;
    double next = Double.isFinite(stated) ? stated : stamp + period;
    if (signal) {
      if (runs.isEmpty() || Math.abs(next - stamp - period) > Math.max(BREAK, period / 2)) {
        runs.add(new Run(samples, era(), new LineFit()));
      }
      runs.get(runs.size() - 1).stamps.add((double) samples, next);
    }
    if (runs.size() > MOST_RUNS || eras.size() > MOST_RUNS) {
      throw new IllegalArgumentException(
          "a stream's time breaks more often than the limit of " + MOST_RUNS + " times");
    }
    samples++;
    stamp = next;
    return next;
  }

  long samples() {
    return samples;
  }

  int era() {
    return Math.max(0, eras.size() - 1);
  }

  List<Run> runs() {
    return runs;
  }

  /**
   * Offsets and samples are not written in step, so the eras next to {@code era} may fit better.
   */
  double onRecorder(double time, int era) {
    return time
        + IntStream.of(era, era + 1, era - 1)
            .filter(i -> i >= 0 && i < eras.size())
            .mapToObj(eras::get)
            .reduce((a, b) -> b.distance(time) < a.distance(time) ? b : a)
            .map(best -> best.offset.at(time))
            .orElse(0.0);
  }

  /** On the recorder's clock. */
  double start(Run run) {
    return onRecorder(run.stamps.at((double) run.firstSample), run.era);
  }

  /** In Hz. The nominal rate, where a run is too short or too wild to tell. */
  double trueRate(Run run) {
    double period =
        (onRecorder(run.stamps.at((double) run.firstSample + 100), run.era) - start(run)) / 100;
    return period * rate > 0.5 && period * rate < 2 ? 1 / period : rate;
  }
}
