package io.myolake.signal.correction;

import io.myolake.signal.Stored;
import io.myolake.signal.correction.internal.gesture.GestureShifts;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.RingRotation;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What is known of a subject's positions. Poses are those that a band shows as the reference wore
 * it.
 */
final class KnownPositions {
  static final KnownPositions NOTHING = new KnownPositions(List.of(), List.of());

  private final List<Position> positions;
  private final List<Effect> effects;

  /**
   * What a position does: it twists a ring by some electrodes, and then still shifts each gesture.
   */
  record Effect(double twist, GestureShifts shifts) {
    void write(DataOutput out) throws IOException {
      out.writeDouble(twist);
      shifts.write(out);
    }

    static Effect read(DataInput in) throws IOException {
      return new Effect(in.readDouble(), GestureShifts.read(in));
    }
  }

  KnownPositions(List<Position> positions, List<Effect> effects) {
    this.positions = List.copyOf(positions);
    this.effects = List.copyOf(effects);
  }

  /** Lines this up with the places of a session whose ring has a turn. */
  View seenFrom(GestureTemplates templates, List<Position> places, RingRotation turn) {
    return new View(templates, places, turn);
  }

  /** A session's places, and after them the known positions that it has not visited. */
  final class View {
    final List<Position> positions;
    final List<Effect> effects = new ArrayList<>();
    private final List<Integer> origins = new ArrayList<>();
    private final int visited;
    private final boolean mirrored;
    private final double roll;

    private View(GestureTemplates templates, List<Position> places, RingRotation turn) {
      positions = new ArrayList<>(places);
      visited = places.size();
      mirrored = turn.mirrored();
      // Turning the band rolls its motion sensor too. Which way depends on how the channels are
      // numbered.
      double degrees = turn.degrees(templates.space.channels);
      roll = mismatch(places, degrees) <= mismatch(places, -degrees) ? degrees : -degrees;
      List<Position> known = KnownPositions.this.positions;
      for (Position place : places) {
        int origin = isComparable(place) ? origin(place.rolled(roll)) : -1;
        origins.add(origin);
        effects.add(
            origin < 0
                ? new Effect(0, GestureShifts.none(templates, 1))
                : KnownPositions.this.effects.get(origin));
      }
      for (int origin = 0; origin < known.size(); origin++) {
        if (!origins.contains(origin) && isComparable(known.get(origin))) {
          origins.add(origin);
          positions.add(known.get(origin).rolled(-roll));
          effects.add(KnownPositions.this.effects.get(origin));
        }
      }
    }

    /**
     * Each recording measures height from its own start, so direction alone is enough for a match.
     */
    private int origin(Position place) {
      int origin = place.nearest(KnownPositions.this.positions);
      return origin >= 0 ? origin : place.withoutHeight().nearest(KnownPositions.this.positions);
    }

    /**
     * A mirrored ring may be upside down or on the other arm, so its poses match no earlier ones.
     */
    private boolean isComparable(Position position) {
      return !mirrored || position.pose() == null;
    }

    private double mismatch(List<Position> places, double degrees) {
      double sum = 0;
      for (Position place : places) {
        Position rolled = place.rolled(degrees);
        sum +=
            Math.min(
                2 * PositionClusters.RADIUS,
                KnownPositions.this.positions.stream()
                    .mapToDouble(rolled::distance)
                    .min()
                    .orElse(0));
      }
      return sum;
    }

    /** Whether something was known of a place beforehand. */
    boolean knows(int place) {
      return place < origins.size() && origins.get(place) >= 0;
    }

    /**
     * The knowledge after the session, given the effect of each place in which it has learned one.
     */
    KnownPositions with(Map<Integer, Effect> learned) {
      List<Position> allPositions = new ArrayList<>(KnownPositions.this.positions);
      List<Effect> allEffects = new ArrayList<>(KnownPositions.this.effects);
      for (int place = 0; place < visited; place++) {
        Effect effect = learned.get(place);
        if (effect != null && knows(place)) {
          allEffects.set(origins.get(place), effect);
        } else if (effect != null
            && isComparable(positions.get(place))
            && allPositions.size() < PositionClusters.LIMIT) {
          allPositions.add(positions.get(place).rolled(roll));
          allEffects.add(effect);
        }
      }
      return new KnownPositions(allPositions, allEffects);
    }
  }

  void write(DataOutput out) throws IOException {
    Stored.writeAll(out, positions, Position::write);
    Stored.writeAll(out, effects, Effect::write);
  }

  static KnownPositions read(DataInput in) throws IOException {
    return new KnownPositions(Stored.readAll(in, Position::read), Stored.readAll(in, Effect::read));
  }
}
