package io.myolake.signal.correction;

import io.myolake.signal.Stored;
import io.myolake.signal.pose.Pose;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The positions in which a session has been steady. Poses that lie close together are one place.
 */
final class PositionClusters {
  /** In degrees. */
  static final double RADIUS = 25;

  static final int LIMIT = 16;

  private final List<Position> centres = new ArrayList<>();
  private final List<Integer> visits = new ArrayList<>();

  /** The index of a position's place, which is new if need be; -1 if there is no room for one. */
  int visit(Position position) {
    int place = position.nearest(centres);
    if (place >= 0) {
      visits.set(place, visits.get(place) + 1);
      Pose centre = centres.get(place).pose();
      if (centre != null && position.pose() != null) {
        centres.set(
            place, Position.of(null, centre.toward(position.pose(), 1.0 / visits.get(place))));
      }
    } else if (centres.size() < LIMIT) {
      place = centres.size();
      add(position);
    }
    return place;
  }

  void add(Position centre) {
    centres.add(centre);
    visits.add(1);
  }

  List<Position> centres() {
    return List.copyOf(centres);
  }

  void write(DataOutput out) throws IOException {
    Stored.writeAll(out, centres, Position::write);
    Stored.writeAll(out, visits, (count, to) -> to.writeInt(count));
  }

  void read(DataInput in) throws IOException {
    centres.addAll(Stored.readAll(in, Position::read));
    visits.addAll(Stored.readAll(in, DataInput::readInt));
  }
}
