package io.myolake.signal.gait;

import io.myolake.settings.Arguments;
import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import io.myolake.signal.pose.PoseTracker;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * Finds changes of height in absolute air pressure of any unit. Height is a median over 3 s, which
 * a slammed door does not move. A change lasts while it keeps its way faster than the weather can,
 * and may rest on a landing.
 */
final class ClimbDetector implements GaitDetector {
  private static final double RATE = 4;

  /** In seconds: half the median, half the span over which speed is taken, and the longest rest. */
  private static final double HALF_MEDIAN = 1.5;

  private static final double HALF_SPAN = 3;
  private static final double LANDING = 4;

  /** In metres a second. Slow stairs are 0.1, and a storm front under 0.01. */
  private static final double SLOWEST = 0.06;

  /** Faster than any lift: a fault of the sensor. */
  private static final double FASTEST = 25;

  private final String stream;
  private final double least;
  private final RecentSamples trace;

  /** The times in microseconds of the open change's points, each with its sample and its height. */
  private final NavigableMap<Long, double[]> points = new TreeMap<>();

  /** 1 while going up, -1 while going down, else 0. */
  private int way;

  private long lastMoving;

  ClimbDetector(String stream, double rate, Arguments settings) {
    this.stream = stream;
    least = settings.get(Rule.CLIMB);
    trace = new RecentSamples(rate, RATE, 1, 4 * (HALF_MEDIAN + HALF_SPAN), 3);
  }

  @Override
  public void take(long sample, long micros, double[] values, Outcomes outcomes) {
    double height = PoseTracker.altitude(values[0]);
    if (Double.isFinite(height)) {
      trace.add(sample, micros, new double[] {height}, new Judge(outcomes));
    }
  }

  @Override
  public void finish(Outcomes outcomes) {
    trace.finish(new Judge(outcomes));
  }

  private double heightAt(long point) {
    long middle = Math.max(trace.first(), Math.min(trace.end() - 1, point));
    return Doubles.quantile(
        LongStream.range(
                Math.max(trace.first(), middle - trace.points(HALF_MEDIAN)),
                Math.min(trace.end(), middle + trace.points(HALF_MEDIAN) + 1))
            .mapToDouble(each -> trace.at(0, each))
            .toArray(),
        0.5);
  }

  private final class Judge implements RecentSamples.Reader {
    private final Outcomes outcomes;

    Judge(Outcomes outcomes) {
      this.outcomes = outcomes;
    }

    @Override
    public RecentSamples.Pace pace() {
      return new RecentSamples.Pace(1, trace.points(HALF_MEDIAN) + trace.points(HALF_SPAN) + 1);
    }

    @Override
    public void broken() {
      close();
    }

    @Override
    public void scan(long point, long next) {
      int half = trace.points(HALF_SPAN);
      double speed = (heightAt(point + half) - heightAt(point - half)) / (2 * HALF_SPAN);
      int now = Math.abs(speed) < SLOWEST ? 0 : (int) Math.signum(speed);
      Moment moment = trace.moment((double) point);
      if (way != 0
          && (now == -way
              || point - lastMoving > trace.points(LANDING)
              || points.size() > trace.points(Bout.LONGEST))) {
        close();
      }
      if (now != 0) {
        way = now;
        lastMoving = point;
      }
      if (way != 0) {
        points.put(moment.micros(), new double[] {moment.sample(), heightAt(point)});
      }
    }

    /**
     * Its ends are where the line through a tenth and nine tenths of its height meets the two
     * levels.
     */
    private void close() {
      if (!points.isEmpty()) {
        double base = points.firstEntry().getValue()[1];
        double metres = points.lastEntry().getValue()[1] - base;
        if (Math.abs(metres) >= least) {
          Moment low = reaching(base, 0.1 * metres);
          Moment high = reaching(base, 0.9 * metres);
          if (Math.abs(metres) < FASTEST * high.secondsSince(low)) {
            outcomes.climb(stream, new Climb(beyond(low, high), beyond(high, low), metres));
          }
        }
      }
      points.clear();
      way = 0;
    }
  }

  private Moment reaching(double base, double change) {
    return points.entrySet().stream()
        .filter(point -> (point.getValue()[1] - base) / change >= 1)
        .map(point -> new Moment(point.getValue()[0], point.getKey()))
        .findFirst()
        .orElseThrow();
  }

  private static Moment beyond(Moment near, Moment far) {
    return new Moment(
        near.sample() + (near.sample() - far.sample()) / 8,
        near.micros() + (near.micros() - far.micros()) / 8);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    trace.write(out);
    Stored.writeSeries(out, points);
    out.writeLong(lastMoving);
    out.writeInt(way);
  }

  @Override
  public void read(DataInput in) throws IOException {
    trace.read(in);
    Stored.readSeries(in, points);

    lastMoving = in.readLong();
    way = in.readInt();
  }
}
