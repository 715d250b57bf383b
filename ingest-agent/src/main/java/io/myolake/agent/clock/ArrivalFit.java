package io.myolake.agent.clock;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The line from a device's time to the host's. A packet can be late but never early, so the line
 * runs under all arrivals, as close to them as it can (Moon, Skelly and Towsley 1999). It keeps the
 * promptest packet of each second, for ten minutes.
 */
final class ArrivalFit {
  private static final int SECONDS_KEPT = 600;

  /** Over a short span, a smaller drift than this is taken for jitter. */
  private static final double CLEAR_DRIFT = 0.02;

  private static final double LONG_SPAN = 10;

  /** The line moves by at most this much each second, unless it is off by {@link #CLEAR_DRIFT}. */
  private static final double SLEW = 2e-4;

  private static final int SETTLING_SECONDS = 2;
  private static final int REFIT = 8;

  private record Point(double x, double arrival) {}

  private final Deque<Point> points = new ArrayDeque<>();
  private List<Point> hull = List.of();
  private int sinceHull;
  private @Nullable Point best;
  private double secondBegan;
  private double slope;
  private double anchorX;
  private double anchorHost;

  /** Starts from the host's seconds for each of the device's. */
  ArrivalFit(double slope) {
    this.slope = slope;
  }

  /** Takes the arrival of what happened at the device's time {@code x}. */
  void add(double x, double arrival) {
    Point point = new Point(x, arrival);
    if (best != null && arrival - secondBegan >= 1) {
      keep(best, x);
      best = null;
    }
    if (points.size() < SETTLING_SECONDS && (isEmpty() || arrival < at(x))) {
      anchorX = x;
      anchorHost = arrival;
    }
    secondBegan = best == null ? arrival : secondBegan;
    best = best == null || above(best, x, arrival) < 0 ? point : best;
  }

  private double above(Point point, double x, double arrival) {
    return arrival - point.arrival - (x - point.x) * slope;
  }

  private void keep(Point point, double now) {
    while (!points.isEmpty() && points.getLast().x >= point.x) {
      points.removeLast();
    }
    while (!points.isEmpty() && points.getFirst().arrival < point.arrival - SECONDS_KEPT) {
      points.removeFirst();
    }
    points.add(point);
    double before = at(now);
    double span = point.x - points.getFirst().x;
    // Once the span is long, a second more changes the hull too little to be worth the work.
    hull = span < LONG_SPAN * REFIT || ++sinceHull % REFIT == 0 ? lowerHull() : hull;
    double fitted = slopeAt(point.x - span / 2);
    if (span >= LONG_SPAN || (span >= 1 && Math.abs(fitted - slope) * span > CLEAR_DRIFT)) {
      slope = Math.max(0.5, Math.min(2, fitted));
    }
    double error =
        hull.stream()
                .mapToDouble(each -> -above(each, now, 0))
                .reduce(-above(point, now, 0), Math::min)
            - before;
    anchorX = now;
    anchorHost =
        before + (Math.abs(error) > CLEAR_DRIFT ? error : Math.max(-SLEW, Math.min(SLEW, error)));
  }

  private List<Point> lowerHull() {
    List<Point> lower = new ArrayList<>();
    for (Point point : points) {
      while (lower.size() > 1
          && slope(lower.get(lower.size() - 2), lower.get(lower.size() - 1))
              >= slope(lower.get(lower.size() - 1), point)) {
        lower.remove(lower.size() - 1);
      }
      lower.add(point);
    }
    return lower;
  }

  /** The slope of the hull's edge at a time. */
  private double slopeAt(double middle) {
    for (int i = 1; i < hull.size(); i++) {
      if (hull.get(i).x >= middle) {
        return slope(hull.get(i - 1), hull.get(i));
      }
    }
    return slope;
  }

  private static double slope(Point from, Point to) {
    return (to.arrival - from.arrival) / (to.x - from.x);
  }

  /** Whether it has had no point. */
  boolean isEmpty() {
    return best == null && points.isEmpty();
  }

  /** The host's time at a time of the device. */
  double at(double x) {
    return anchorHost + (x - anchorX) * slope;
  }

  /** The host's seconds for each of the device's. */
  double slope() {
    return slope;
  }

  /** By how much an arrival is later than those of the last second or two would have it. */
  double lateness(double x, double arrival) {
    double late = best == null ? 0 : above(best, x, arrival);
    return points.isEmpty() ? late : Math.max(late, above(points.getLast(), x, arrival));
  }
}
