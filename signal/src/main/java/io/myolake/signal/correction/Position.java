package io.myolake.signal.correction;

import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import io.myolake.signal.pose.Pose;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A limb position: by its name, or else by the pose of the band, or unstated.
 *
 * @param name from a position column or marker
 * @param pose null wherever there is a name
 */
public record Position(@Nullable String name, @Nullable Pose pose) {
  static final Position UNSTATED = new Position(null, null);

  static Position of(@Nullable String name, @Nullable Pose pose) {
    return new Position(name, name == null ? pose : null);
  }

  /** In degrees. Positions without a pose are the same or infinitely far apart. */
  double distance(Position other) {
    if (pose != null && other.pose != null) {
      return pose.distance(other.pose);
    }
    return equals(other) ? 0 : Double.POSITIVE_INFINITY;
  }

  boolean isWithin(double degrees, Position other) {
    return distance(other) <= degrees;
  }

  Position rolled(double degrees) {
    return pose == null ? this : new Position(null, pose.rolled(degrees));
  }

  Position withoutHeight() {
    return pose == null
        ? this
        : new Position(null, new Pose(pose.x(), pose.y(), pose.z(), Double.NaN));
  }

  /** The index of the nearest of some positions; -1 if none is within a place's radius. */
  int nearest(List<Position> positions) {
    int nearest = -1;
    double least = PositionClusters.RADIUS;
    for (int i = 0; i < positions.size(); i++) {
      double distance = distance(positions.get(i));
      if (distance < least) {
        least = distance;
        nearest = i;
      }
    }
    return nearest;
  }

  void write(DataOutput out) throws IOException {
    Stored.writeText(out, name);
    writePose(out, pose);
  }

  static Position read(DataInput in) throws IOException {
    return new Position(Stored.readText(in), readPose(in));
  }

  static void writePose(DataOutput out, @Nullable Pose pose) throws IOException {
    Stored.writeOptional(
        out,
        pose,
        (value, to) ->
            Doubles.write(to, new double[] {value.x(), value.y(), value.z(), value.height()}));
  }

  static @Nullable Pose readPose(DataInput in) throws IOException {
    return Stored.readOptional(
        in,
        from ->
            new Pose(from.readDouble(), from.readDouble(), from.readDouble(), from.readDouble()));
  }
}
