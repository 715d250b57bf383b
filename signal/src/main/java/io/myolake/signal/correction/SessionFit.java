package io.myolake.signal.correction;

import io.myolake.signal.Stored;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * A rule for each place of a session and each known position, and last, one for all other
 * positions.
 */
record SessionFit(List<PositionRule> rules) {
  /** Beyond this many degrees from a pose, its rule has no weight. */
  private static final double REACH = 60;

  /** At this distance it weighs as much as the rule for other positions. */
  private static final double PAR = 40;

  /** Smaller shares of a blend are dropped. */
  private static final double SLIGHT = 0.02;

  static SessionFit unchanged(String reason, Correction.Evidence evidence) {
    return new SessionFit(List.of(PositionRule.unchanged(null, reason, evidence)));
  }

  PositionRule fallback() {
    return rules.get(rules.size() - 1);
  }

  /** The rule with the largest share in a position. */
  PositionRule nearest(Position at) {
    return rules.get(VectorMath.largest(shares(at)));
  }

  /** The share of each rule in a position. Named positions switch; poses blend. */
  double[] shares(Position at) {
    double[] shares = new double[rules.size()];
    for (int i = 0; i < shares.length; i++) {
      Position position = rules.get(i).position();
      shares[i] = nearness(position == null ? PAR : position.distance(at));
    }
    double total = VectorMath.sum(shares);
    // Taking the same off each, and not only dropping the slight ones, keeps the blend continuous.
    for (int i = 0; i < shares.length; i++) {
      shares[i] = Math.max(0, shares[i] / total - SLIGHT);
    }
    double kept = VectorMath.sum(shares);
    for (int i = 0; i < shares.length; i++) {
      shares[i] /= kept;
    }
    return shares;
  }

  /** Shepard's inverse-distance weight, in the form of Franke and Little that ends at a radius. */
  private static double nearness(double degrees) {
    double weight = degrees >= REACH ? 0 : (REACH - degrees) / (degrees + 1e-3);
    return weight * weight;
  }

  void write(DataOutput out) throws IOException {
    Stored.writeAll(out, rules, PositionRule::write);
  }

  static SessionFit read(int version, DataInput in) throws IOException {
    return new SessionFit(Stored.readAll(in, from -> PositionRule.read(version, from)));
  }
}
