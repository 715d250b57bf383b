package io.myolake.signal.correction;

import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The mean vector of steady activity with one label in one position. */
final class Pattern {
  /** The length of the pieces into which a stream is cut, and so the unit of weight. */
  static final double SECONDS = 0.5;

  final double[] mean;
  final double weight;
  final @Nullable String label;

  /** An index into the session's {@link Places}. */
  final int place;

  Pattern(double[] mean, double weight, @Nullable String label, int place) {
    this.mean = mean;
    this.weight = weight;
    this.label = label;
    this.place = place;
  }

  Pattern scaled(double factor) {
    return new Pattern(mean, weight * factor, label, place);
  }

  /** Both together, with this one's label and place. */
  Pattern with(Pattern other) {
    double sum = weight + other.weight;
    return new Pattern(
        Vectors.plus(mean, other.weight / sum, Vectors.minus(other.mean, mean)), sum, label, place);
  }

  /** Adds the scatter that {@link #with} takes away, so that the total stays the same. */
  void addScatter(Pattern other, double[][] scatter) {
    Vectors.addSquare(
        scatter, weight * other.weight / (weight + other.weight), Vectors.minus(mean, other.mean));
  }

  static double weightOf(Collection<Pattern> patterns) {
    double sum = 0;
    for (Pattern pattern : patterns) {
      sum += pattern.weight;
    }
    return sum;
  }

  static List<Pattern> in(int place, Collection<Pattern> patterns) {
    return patterns.stream().filter(pattern -> pattern.place == place).toList();
  }

  void write(DataOutput out) throws IOException {
    Doubles.writeSized(out, mean);
    out.writeDouble(weight);
    Stored.writeText(out, label);
    out.writeInt(place);
  }

  static Pattern read(DataInput in) throws IOException {
    return new Pattern(Doubles.readSized(in), in.readDouble(), Stored.readText(in), in.readInt());
  }
}
