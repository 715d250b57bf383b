package io.myolake.signal.gait;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a foot's swings from sway and noise, and joins them into strides. The first walk must show
 * three strides with flat valleys and a rhythm. From then on, a swing counts if it resembles those
 * before it.
 */
final class StrideBuilder {
  private static final int PROOF = 4;

  /** A foot switch looks like the last bit of a dead sensor, so only a longer rhythm proves it. */
  private static final int PROOF_IF_COARSE = 9;

  private static final int REMEMBERED = 9;
  private static final double FLAT = 0.7;
  private static final double STILL_FLAT = 0.62;
  private static final double RHYTHM = 1.5;
  private static final double RHYTHM_IF_COARSE = 1.25;
  private static final double IRREGULAR = 0.3;

  /** In seconds. */
  private static final double SHORTEST = 0.4;

  private static final double SHORTEST_STANCE = 0.15;

  /**
   * A gap this long may hide a swing, and an event in one twice as long has no time worth giving.
   */
  private static final double HIDING = 0.15;

  /** A gap of a sample or two moves no event. */
  private static final double BLURRED = 0.025;

  /** A swing, and what the samples since the one before it were like. */
  record Step(Swing swing, double missing, double longestGap, boolean deadSensor) {
    /** This step, with the gaps before an earlier swing that did not count. */
    Step after(Step earlier) {
      return new Step(
          swing,
          missing + earlier.missing,
          Math.max(longestGap, earlier.longestGap),
          deadSensor && earlier.deadSensor);
    }

    void write(DataOutput out) throws IOException {
      swing.write(out);
      out.writeDouble(missing);
      out.writeDouble(longestGap);
      out.writeBoolean(deadSensor);
    }

    static Step read(DataInput in) throws IOException {
      return new Step(Swing.read(in), in.readDouble(), in.readDouble(), in.readBoolean());
    }
  }

  private final Foot foot;
  private final double longest;
  private final List<Step> doubtful = new ArrayList<>();

  /** Those since the last swing that count only if the next one shows that a swing is lacking. */
  private final List<Step> shallow = new ArrayList<>();

  private final double[] lengths = Doubles.filled(REMEMBERED, Double.NaN);

  /** What the latest swings were like. */
  private double floor = Double.NaN;

  private double range = Double.NaN;
  private double flatness = Double.NaN;

  private @Nullable Swing last;

  StrideBuilder(Foot foot, double longest) {
    this.foot = foot;
    this.longest = longest;
  }

  /** The earliest heel strike that may yet count. */
  Optional<Moment> undecided() {
    return Stream.concat(doubtful.stream(), shallow.stream())
        .map(step -> step.swing.strike())
        .min(Comparator.comparingLong(Moment::micros));
  }

  /** Gives up the swings that nothing can follow any more. */
  void reach(Moment now) {
    if (last == null || now.secondsSince(last.strike()) > longest) {
      shallow.clear();
    }

    if (!doubtful.isEmpty()
        && now.secondsSince(doubtful.get(doubtful.size() - 1).swing.strike()) > longest) {
      doubtful.clear();
      last = null;
    }
  }

  void restart() {
    shallow.clear();
    doubtful.clear();
    last = null;
  }

  void take(Step step, Consumer<Swing> swings, Consumer<Stride> strides) {
    Swing swing = step.swing;
    Swing before = doubtful.isEmpty() ? last : doubtful.get(doubtful.size() - 1).swing;
    if (before != null
        && (swing.strike().secondsSince(before.strike()) < SHORTEST
            || swing.toeOff().secondsSince(before.strike()) < SHORTEST_STANCE)) {
      return;
    }
    reach(swing.strike());
    if (swing.shallow()) {
      shallow.add(step);
      return;
    }
    boolean familiar = swing.resembles(floor, range) && flatness >= STILL_FLAT;
    if (familiar && last != null && swing.strike().secondsSince(last.strike()) <= longest) {
      boolean passedOver = !doubtful.isEmpty();
      doubtful.clear();
      Step rest = step;
      for (Step dip : shallow) {
        if (fitsBetween(requireNonNull(last), dip.swing, swing)) {
          accept(dip, passedOver, swings, strides);
        } else {
          rest = rest.after(dip);
        }
      }
      shallow.clear();
      accept(rest, passedOver, swings, strides);
      return;
    }
    doubtful.removeIf(earlier -> !swing.resembles(earlier.swing.floor(), earlier.swing.range()));
    doubtful.add(step);
    if (doubtful.size() > PROOF_IF_COARSE) {
      doubtful.remove(0);
    }
    if (isWalk(familiar)) {
      shallow.clear();
      last = null;
      for (int i = 1; i < doubtful.size() && !familiar; i++) {
        remember(length(i));
      }
      floor = swing.floor();
      range = swing.range();
      flatness = FLAT;
      doubtful.forEach(each -> accept(each, false, swings, strides));
      doubtful.clear();
    }
  }

  private boolean fitsBetween(Swing before, Swing dip, Swing after) {
    double median = Doubles.quantile(lengths, 0.5);
    return after.strike().secondsSince(before.strike()) > 1.5 * median
        && dip.strike().secondsSince(before.strike()) > 0.6 * median
        && after.strike().secondsSince(dip.strike()) > 0.6 * median;
  }

  private double length(int index) {
    return doubtful.get(index).swing.strike().secondsSince(doubtful.get(index - 1).swing.strike());
  }

  private boolean isWalk(boolean familiar) {
    int count = doubtful.size();
    boolean coarse = doubtful.get(count - 1).swing.coarse();
    int first = count - (familiar ? 2 : coarse ? PROOF_IF_COARSE : PROOF);
    if (first < 0
        || doubtful.stream()
                .skip(first)
                .mapToDouble(step -> step.swing.flatness())
                .average()
                .orElseThrow()
            < FLAT) {
      return false;
    }
    DoubleSummaryStatistics times =
        IntStream.range(first + 1, count).mapToDouble(this::length).summaryStatistics();
    return times.getMax() < (coarse ? RHYTHM_IF_COARSE : RHYTHM) * times.getMin();
  }

  private void accept(
      Step step, boolean passedOver, Consumer<Swing> swings, Consumer<Stride> strides) {
    Swing swing = step.swing;
    Swing before = last;
    last = swing;
    floor += 0.3 * (swing.floor() - floor);
    range += 0.3 * (swing.range() - range);
    flatness += 0.2 * (swing.flatness() - flatness);
    double blur = Math.max(swing.blur(), before == null ? 0 : before.strikeBlur());
    if (swing.blur() <= 2 * HIDING) {
      swings.accept(swing);
    }
    if (before == null || blur > 2 * HIDING) {
      return;
    }
    double seconds = swing.strike().secondsSince(before.strike());
    double median = Doubles.quantile(lengths, 0.5);
    if (seconds > longest
        || ((passedOver || step.longestGap >= HIDING) && seconds > 1.5 * median)) {
      return;
    }
    remember(seconds);
    Set<GaitFlag> flags = EnumSet.noneOf(GaitFlag.class);
    if (blur > BLURRED) {
      flags.add(GaitFlag.GAP);
    }
    if (Math.abs(seconds / median - 1) > IRREGULAR) {
      flags.add(GaitFlag.IRREGULAR);
    }
    if (step.deadSensor) {
      flags.add(GaitFlag.DEAD_SENSOR);
    }
    strides.accept(
        new Stride(
            foot,
            before.strike(),
            swing.toeOff(),
            swing.strike(),
            Math.min(1, step.missing / seconds),
            Double.NaN,
            Double.NaN,
            flags));
  }

  private void remember(double seconds) {
    System.arraycopy(lengths, 0, lengths, 1, REMEMBERED - 1);
    lengths[0] = seconds;
  }

  void write(DataOutput out) throws IOException {
    Stored.writeAll(out, doubtful, Step::write);
    Stored.writeAll(out, shallow, Step::write);
    Stored.writeOptional(out, last, Swing::write);
    Doubles.write(out, lengths, new double[] {floor, range, flatness});
  }

  void read(DataInput in) throws IOException {
    doubtful.addAll(Stored.readAll(in, Step::read));
    shallow.addAll(Stored.readAll(in, Step::read));
    last = Stored.readOptional(in, Swing::read);
    Doubles.read(in, lengths);
    floor = in.readDouble();
    range = in.readDouble();
    flatness = in.readDouble();
  }
}
