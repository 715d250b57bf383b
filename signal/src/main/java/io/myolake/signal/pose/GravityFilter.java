package io.myolake.signal.pose;

import io.myolake.signal.Doubles;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The direction of gravity from an accelerometer and a gyroscope, by a complementary filter with an
 * integral term, as Mahony's. The gyroscope turns the estimate at once; the accelerometer, which
 * also feels the arm's own motion, pulls it only slowly. Times are in microseconds.
 *
 * <p>The two sensors' samples wait until a time is asked for, and are then taken in order of time.
 */
final class GravityFilter {
  /** How hard the accelerometer pulls the estimate, and the gyroscope's bias; per second. */
  private static final double PULL = 0.7;

  private static final double BIAS_PULL = 0.1;

  /** Without a gyroscope, the accelerometer is low-passed with this time constant, in seconds. */
  private static final double SMOOTHING = 0.2;

  /** A sensor that has been silent for longer than this says nothing. */
  private static final long SILENT = 250_000;

  private final NavigableMap<Long, double[]> accelerations = new TreeMap<>();
  private final NavigableMap<Long, double[]> turns = new TreeMap<>();
  private final SensorHistory estimates = new SensorHistory(0, SensorHistory.STALE);

  /** Up, with the length of gravity in the accelerometer's unit. */
  private final double[] up = new double[3];

  private final double[] bias = new double[3];
  private long accelerated = Long.MIN_VALUE / 2;
  private long turned = Long.MIN_VALUE / 2;

  void acceleration(long time, double[] vector) {
    accelerations.putIfAbsent(time, vector);
  }

  /** Takes rates of turn in radians a second. */
  void turn(long time, double[] rates) {
    turns.putIfAbsent(time, rates);
  }

  /** Up, from the samples until a time; null if there is no recent acceleration. */
  double @Nullable [] at(long time) {
    advance(time);
    return estimates.at(time);
  }

  /** Keeps what is needed from a time on, but no more than a span before the last sample. */
  void forgetBefore(long time, long span) {
    Stream.of(accelerations, turns)
        .filter(waiting -> !waiting.isEmpty())
        .mapToLong(NavigableMap::lastKey)
        .max()
        .ifPresent(last -> advance(last - span));
    estimates.forgetBefore(time, span);
  }

  private void advance(long until) {
    while (true) {
      Long turn = turns.isEmpty() || turns.firstKey() > until ? null : turns.firstKey();
      Long acceleration =
          accelerations.isEmpty() || accelerations.firstKey() > until
              ? null
              : accelerations.firstKey();
      if (turn != null && (acceleration == null || turn <= acceleration)) {
        rotate(turn, turns.pollFirstEntry().getValue());
      } else if (acceleration != null) {
        pull(acceleration, accelerations.pollFirstEntry().getValue());
      } else {
        return;
      }
    }
  }

  /** Seen from the band, up turns the other way: Rodrigues' formula with the angle negated. */
  private void rotate(long time, double[] rates) {
    double seconds = time > turned && time - turned <= SILENT ? (double) (time - turned) / 1e6 : 0;
    turned = Math.max(turned, time);
    double[] axis = {rates[0] - bias[0], rates[1] - bias[1], rates[2] - bias[2]};
    double speed = Math.sqrt(dot(axis, axis));
    if (speed > 0) {
      double[] across = cross(up, axis);
      double along = dot(axis, up) / (speed * speed);
      double cos = Math.cos(speed * seconds);
      double sin = Math.sin(speed * seconds);
      Arrays.setAll(up, i -> up[i] * cos + across[i] * sin / speed + axis[i] * along * (1 - cos));
    }
  }

  private void pull(long time, double[] vector) {
    if (time <= accelerated) {
      return;
    }
    double seconds = (double) (time - accelerated) / 1e6;
    boolean fused = time - turned <= SILENT;
    double share =
        time - accelerated > SensorHistory.STALE
            ? 1
            : seconds / (seconds + (fused ? 1 / PULL : SMOOTHING));
    double square = dot(up, up);
    if (fused && share < 1 && square > 0) {
      double[] error = cross(up, vector);
      // A blow, or a first sample that was no gravity, is no evidence of a bias.
      if (dot(error, error) < square * square) {
        Arrays.setAll(bias, i -> bias[i] + BIAS_PULL * seconds * error[i] / square);
      }
    }
    Arrays.setAll(up, i -> up[i] + share * (vector[i] - up[i]));
    accelerated = time;
    estimates.add(time, up.clone());
  }

  private static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }

  private static double[] cross(double[] a, double[] b) {
    return new double[] {
      a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    };
  }

  void write(DataOutput out) throws IOException {
    Stored.writeSeries(out, accelerations);
    Stored.writeSeries(out, turns);
    estimates.write(out);
    Doubles.write(out, up, bias);
    Stored.writeLongs(out, accelerated, turned);
  }

  void read(DataInput in) throws IOException {
    Stored.readSeries(in, accelerations);
    Stored.readSeries(in, turns);
    estimates.read(in);
    Doubles.read(in, up, bias);
    accelerated = in.readLong();
    turned = in.readLong();
  }
}
