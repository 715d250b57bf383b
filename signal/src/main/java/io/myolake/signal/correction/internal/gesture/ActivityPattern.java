package io.myolake.signal.correction.internal.gesture;

import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The mean vector of steady activity with one label in one position. */
public final class ActivityPattern {
  /** The length of the pieces into which a stream is cut, and so the unit of weight. */
  public static final double SECONDS = 0.5;

  public final double[] mean;
  public final double weight;
  public final @Nullable String label;

  /** An index into the session's {@code PositionClusters}. */
  public final int place;

  public ActivityPattern(double[] mean, double weight, @Nullable String label, int place) {
    this.mean = mean;
    this.weight = weight;
    this.label = label;
    this.place = place;
  }

  /** The same activity with another mean, as a transform gives it. */
  public ActivityPattern at(double[] other) {
    return new ActivityPattern(other, weight, label, place);
  }

  ActivityPattern scaled(double factor) {
    return new ActivityPattern(mean, weight * factor, label, place);
  }

  /** Both together, with this one's label and place. */
  public ActivityPattern with(ActivityPattern other) {
    double sum = weight + other.weight;
    return new ActivityPattern(
        VectorMath.plus(mean, other.weight / sum, VectorMath.minus(other.mean, mean)),
        sum,
        label,
        place);
  }

  /** Adds the scatter that {@link #with} takes away, so that the total stays the same. */
  public void addScatter(ActivityPattern other, double[][] scatter) {
    VectorMath.addSquare(
        scatter,
        weight * other.weight / (weight + other.weight),
        VectorMath.minus(mean, other.mean));
  }

  public static double weightOf(Collection<ActivityPattern> patterns) {
    double sum = 0;
    for (ActivityPattern pattern : patterns) {
      sum += pattern.weight;
    }
    return sum;
  }

  public static List<ActivityPattern> in(int place, Collection<ActivityPattern> patterns) {
    return patterns.stream().filter(pattern -> pattern.place == place).toList();
  }

  public void write(DataOutput out) throws IOException {
    Doubles.writeSized(out, mean);
    out.writeDouble(weight);
    Stored.writeText(out, label);
    out.writeInt(place);
  }

  public static ActivityPattern read(DataInput in) throws IOException {
    return new ActivityPattern(
        Doubles.readSized(in), in.readDouble(), Stored.readText(in), in.readInt());
  }
}
