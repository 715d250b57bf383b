package io.myolake.signal.gait;

import io.myolake.settings.Arguments;
import io.myolake.settings.Numbers;
import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds bouts in a leg's acceleration, by the rule of Lueken 2020: the standard deviation of its
 * magnitude in each second, a median of five, and a shortest length. A bout is walking if strides
 * follow each other for half of it.
 */
final class LegBoutDetector implements GaitDetector {
  private static final double HIGHEST_RATE = 128;
  private static final int MEDIAN = 5;
  private static final double AHEAD = 1 + StridePeriod.AHEAD;
  private static final Map<String, Double> GRAVITY =
      Map.of("g", 1.0, "mg", 1000.0, "m/s2", 9.80665, "m/s^2", 9.80665, "m/s²", 9.80665);

  private final String stream;
  private final boolean placed;

  /** In the stream's unit; NaN if that is not known. */
  private final double gravity;

  private final double threshold;
  private final double shortest;
  private final RecentSamples trace;

  /** The seconds between strides that follow each other in the open bout. */
  private final List<Double> strides = new ArrayList<>();

  /** The point at which the next stride begins. */
  private double beat;

  private @Nullable Moment start;

  LegBoutDetector(String stream, Signal signal, Optional<Boolean> onLeg, Arguments settings) {
    this.stream = stream;
    placed = onLeg.isPresent();
    gravity =
        GRAVITY.getOrDefault(
            Objects.toString(signal.unit(), "").toLowerCase(Locale.ROOT).replace(" ", ""),
            Double.NaN);
    threshold = settings.get(Rule.ACTIVITY);
    shortest = Numbers.seconds(settings.get(Rule.SHORTEST));
    trace = new RecentSamples(signal.rate(), HIGHEST_RATE, 3, AHEAD + MEDIAN, 1);
  }

  @Override
  public void take(long sample, long micros, double[] values, Outcomes outcomes) {
    if (Math.abs(values[0]) + Math.abs(values[1]) + Math.abs(values[2]) < Float.MAX_VALUE) {
      trace.add(sample, micros, values, new Judge(outcomes));
    }
  }

  @Override
  public void finish(Outcomes outcomes) {
    trace.finish(new Judge(outcomes));
  }

  private final class Judge implements RecentSamples.Reader {
    private final Outcomes outcomes;

    Judge(Outcomes outcomes) {
      this.outcomes = outcomes;
    }

    @Override
    public RecentSamples.Pace pace() {
      return new RecentSamples.Pace(trace.points(1), trace.points(AHEAD));
    }

    @Override
    public void broken() {
      close(trace.end());
    }

    @Override
    public void scan(long from, long to) {
      int second = trace.points(1);
      double[] around =
          IntStream.rangeClosed(-MEDIAN / 2, MEDIAN / 2)
              .mapToDouble(away -> deviation(from + (long) away * second, second))
              .toArray();
      Moment now = trace.moment((double) from);
      boolean active = Doubles.quantile(around, 0.5) >= threshold;
      if (!active || (start != null && now.secondsSince(start) >= Bout.LONGEST)) {
        close(from);
      }
      if (active && start == null) {
        start = now;
        beat = (double) from;
      }

      while (active && beat < (double) to) {
        double period = StridePeriod.period(trace, (long) beat);
        beat += Double.isNaN(period) ? second / 2.0 : period;
        if (!Double.isNaN(period)) {
          strides.add(period / trace.rate);
        }
      }
    }

    private void close(long point) {
      Moment end = trace.moment((double) point);
      if (start != null && end.secondsSince(start) >= shortest - 0.05) {
        outcomes.bout(stream, bout(start, end));
      }
      start = null;
      strides.clear();
    }
  }

  /** In g, of the measured points in a second; NaN if it has too few. */
  private double deviation(long from, int points) {
    long[] measured =
        LongStream.range(Math.max(from, trace.first()), Math.min(from + points, trace.end()))
            .filter(point -> trace.gapAt(point) == 0)
            .toArray();
    if (measured.length < points / 3) {
      return Double.NaN;
    }
    double[] magnitudes =
        Arrays.stream(measured)
            .mapToDouble(point -> magnitude(axis -> trace.at(axis, point)))
            .toArray();
    double unit =
        Double.isNaN(gravity)
            ? magnitude(
                axis ->
                    Arrays.stream(measured)
                        .mapToDouble(point -> trace.at(axis, point))
                        .average()
                        .orElseThrow())
            : gravity;
    return Math.sqrt(
            Doubles.variance(
                magnitudes, 0, magnitudes.length, Doubles.mean(magnitudes, 0, magnitudes.length)))
        / unit;
  }

  private static double magnitude(IntToDoubleFunction axes) {
    return Math.hypot(
        Math.hypot(axes.applyAsDouble(0), axes.applyAsDouble(1)), axes.applyAsDouble(2));
  }

  private Bout bout(Moment first, Moment end) {
    Set<GaitFlag> flags = EnumSet.noneOf(GaitFlag.class);
    if (!placed) {
      flags.add(GaitFlag.PLACE_UNKNOWN);
    }
    if (end.secondsSince(first) >= Bout.LONGEST) {
      flags.add(GaitFlag.CUT);
    }
    double median =
        Doubles.quantile(strides.stream().mapToDouble(Double::doubleValue).toArray(), 0.5);
    RunningStatistics regular = new RunningStatistics();
    strides.stream().filter(seconds -> Math.abs(seconds / median - 1) <= 0.3).forEach(regular::add);
    return regular.count() >= 3 && regular.count() * regular.mean() >= end.secondsSince(first) / 2
        ? new Bout(
            Bout.Kind.WALKING,
            null,
            first,
            end,
            regular.count(),
            regular.mean(),
            regular.variability(),
            Double.NaN,
            Double.NaN,
            flags)
        : Bout.of(Bout.Kind.MOVING, null, first, end, flags);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    trace.write(out);
    Stored.writeAll(out, strides, (seconds, to) -> to.writeDouble(seconds));

    out.writeDouble(beat);
    Stored.writeOptional(out, start, Moment::write);
  }

  @Override
  public void read(DataInput in) throws IOException {
    trace.read(in);
    strides.addAll(Stored.readAll(in, DataInput::readDouble));

    beat = in.readDouble();
    start = Stored.readOptional(in, Moment::read);
  }
}
