package io.myolake.signal.gait;

import io.myolake.settings.Arguments;
import io.myolake.settings.Numbers;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Finds the strides of one foot in the channels under it. They wait here for the other foot. */
final class FootStrideDetector implements GaitDetector {
  private static final double HIGHEST_RATE = 400;
  private static final double LONGEST_GAP = 1;
  private static final int MOST_GAPS = 1000;

  final String stream;
  final Foot foot;
  final Deque<Stride> strides = new ArrayDeque<>();
  final Deque<Swing> swings = new ArrayDeque<>();

  private final Rule rule;
  private final FootForceSum cells;
  private final RecentSamples trace;
  private final ThresholdRule levels = new ThresholdRule();
  private final StrideBuilder strider;
  private final NoStrideTimer lull = new NoStrideTimer();

  /** The gaps since the last swing: the start of each in microseconds, and its seconds. */
  private final NavigableMap<Long, double[]> gaps = new TreeMap<>();

  private Moment latest = new Moment(0, Long.MIN_VALUE);
  private Moment lastStrike = latest;
  private long decided = Long.MIN_VALUE;

  FootStrideDetector(
      String stream, Foot foot, List<Integer> channels, double rate, Arguments settings) {
    this.stream = stream;
    this.foot = foot;
    rule = settings.get(Rule.RULE);
    cells = new FootForceSum(channels);
    trace =
        new RecentSamples(
            rate,
            HIGHEST_RATE,
            1,
            ForceSegment.BEHIND + ForceSegment.SECONDS + ForceSegment.AHEAD,
            LONGEST_GAP);
    strider = new StrideBuilder(foot, Numbers.seconds(settings.get(Rule.LONGEST)));
  }

  /** The time in microseconds up to which all its heel strikes are known. */
  long decided() {
    return decided;
  }

  @Override
  public void take(long sample, long micros, double[] values, Outcomes outcomes) {
    latest = new Moment((double) sample, micros);
    lull.begin(latest);
    double force = cells.sum(micros, values);
    if (!Double.isNaN(force)) {
      trace.add(sample, micros, new double[] {force}, new Scanner(outcomes));
    }
  }

  @Override
  public void finish(Outcomes outcomes) {
    trace.finish(new Scanner(outcomes));
    if (latest.micros() > Long.MIN_VALUE) {
      lull.end(foot, latest).ifPresent(bout -> outcomes.bout(stream, bout));
    }
    decided = Long.MAX_VALUE;
  }

  private final class Scanner implements RecentSamples.Reader {
    private final Outcomes outcomes;

    Scanner(Outcomes outcomes) {
      this.outcomes = outcomes;
    }

    @Override
    public RecentSamples.Pace pace() {
      int step = trace.points(ForceSegment.SECONDS);
      return new RecentSamples.Pace(step, step + trace.points(ForceSegment.AHEAD));
    }

    @Override
    public void bridged(long point, double seconds) {
      gaps.put(trace.moment((double) point).micros(), new double[] {seconds});
    }

    @Override
    public void broken() {
      levels.restart();
      strider.restart();
    }

    @Override
    public void scan(long from, long to) {
      ForceSegment stretch = new ForceSegment(trace, from, to);
      lull.see(stretch);
      if (rule == Rule.LUEKEN) {
        LuekenRule.scan(stretch, this::take);
      } else {
        levels.scan(stretch, this::take);
      }

      // The corner of a heel strike lies before the point at which it is found.
      Moment passed = trace.moment((double) stretch.point(0));
      strider.reach(passed);
      decided =
          Math.max(
              decided, Math.min(passed.micros(), strider.undecided().orElse(passed).micros()) - 1);
      while (gaps.size() > MOST_GAPS) {
        gaps.pollFirstEntry();
      }
    }

    private void take(Swing swing) {
      Map<Long, double[]> before = gaps.headMap(swing.strike().micros(), true);
      DoubleSummaryStatistics lost =
          before.values().stream().mapToDouble(gap -> gap[0]).summaryStatistics();
      before.clear();
      StrideBuilder.Step step =
          new StrideBuilder.Step(
              swing, lost.getSum(), lost.getMax(), cells.hasOneUnchangedSince(lastStrike));
      lastStrike = swing.strike();
      strider.take(
          step,
          swings::add,
          stride -> {
            cells.scale(swing.range());
            lull.end(stride).ifPresent(bout -> outcomes.bout(stream, bout));
            strides.add(stride);
          });
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Stored.writeAll(out, strides, Stride::write);
    Stored.writeAll(out, swings, Swing::write);
    Stored.writeSeries(out, gaps);
    out.writeLong(decided);
    latest.write(out);
    lastStrike.write(out);
    cells.write(out);
    trace.write(out);
    levels.write(out);
    strider.write(out);
    lull.write(out);
  }

  @Override
  public void read(DataInput in) throws IOException {
    strides.addAll(Stored.readAll(in, from -> Stride.read(from, foot)));
    swings.addAll(Stored.readAll(in, Swing::read));
    Stored.readSeries(in, gaps);

    decided = in.readLong();
    latest = Moment.read(in);
    lastStrike = Moment.read(in);
    cells.read(in);
    trace.read(in);
    levels.read(in);
    strider.read(in);
    lull.read(in);
  }
}
