package io.myolake.signal.pose;

import io.myolake.signal.internal.ExtremeSamples;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Follows the pose of one recording's band. Times are in microseconds, and samples with a missing
 * or extreme value are passed over. The pose at a time depends on no later sample.
 */
public final class PoseTracker {
  /** The height over which air pressure falls by a factor of e, in metres, at 15 °C. */
  private static final double SCALE_HEIGHT = 8434;

  /** No arm lifts a band further, in metres: more is stairs or a lift, and moves the level. */
  private static final double REACH = 1;

  /** The time constant with which the level follows the weather. */
  private static final double WEATHER = 600e6;

  private static final double SETTLING = 2e6;

  private static final long LONGEST_HISTORY = 30_000_000;

  /** Barometers may be read as seldom as once a second. */
  private static final long STALE_HEIGHT = 3_000_000;

  private final GravityFilter attitude = new GravityFilter();
  private final SensorHistory orientation = new SensorHistory(0, SensorHistory.STALE);
  private final SensorHistory height = new SensorHistory(0.5, STALE_HEIGHT);
  private final SensorHistory barometer = new SensorHistory(0.5, STALE_HEIGHT);
  private long firstTime;
  private double level = Double.NaN;
  private long levelTime;

  /** Takes a sample of an accelerometer, in any unit. At rest, it points up. */
  public void acceleration(long time, double x, double y, double z) {
    if (areUsable(x, y, z)) {
      attitude.acceleration(time, new double[] {x, y, z});
    }
  }

  /** Takes a sample of a gyroscope with the same right-handed axes, in radians a second. */
  public void turn(long time, double x, double y, double z) {
    if (areUsable(x, y, z)) {
      attitude.turn(time, new double[] {x, y, z});
    }
  }

  /**
   * Takes a quaternion of any length that turns the band's axes into the world's, whose z is up.
   */
  public void orientation(long time, double w, double x, double y, double z) {
    if (areUsable(w, x, y, z)) {
      orientation.add(
          time,
          new double[] {2 * (x * z - w * y), 2 * (y * z + w * x), w * w - x * x - y * y + z * z});
    }
  }

  private static boolean areUsable(double... values) {
    for (double value : values) {
      if (Double.isNaN(ExtremeSamples.asMissing(value))) {
        return false;
      }
    }
    return true;
  }

  /** The height of an absolute air pressure in any unit, in metres above some level. */
  public static double altitude(double pressure) {
    return -SCALE_HEIGHT * StrictMath.log(pressure);
  }

  /** Takes a sample of absolute air pressure, in any unit. */
  public void pressure(long time, double pressure) {
    double altitude = altitude(ExtremeSamples.asMissing(pressure));
    if (!Double.isFinite(altitude)) {
      return;
    }
    double[] smoothed = barometer.at(time);
    if (Double.isNaN(level) || smoothed == null) {
      level = altitude;
      firstTime = time;
    } else {
      // At first the level is the mean so far, so that the noise of one sample does not set it.
      double elapsed = (double) Math.max(0, time - levelTime);
      double age = (double) (levelTime - firstTime) + elapsed;
      level +=
          (altitude - level) * elapsed / (elapsed + (age < SETTLING ? Math.max(1, age) : WEATHER));
      level = Math.max(smoothed[0] - REACH, Math.min(smoothed[0] + REACH, level));
    }
    levelTime = time;
    barometer.add(time, new double[] {altitude});
    barometer.forgetBefore(time, 0);
    height.add(time, new double[] {altitude - level});
  }

  /**
   * The pose from the device's own orientation, else from its accelerometer and gyroscope, or null.
   */
  public @Nullable Pose at(long time) {
    double[] fused = attitude.at(time);
    double[] own = orientation.at(time);
    double[] up = isDirection(own) ? own : fused;
    if (up == null || !isDirection(up)) {
      return null;
    }
    double[] metres = height.at(time);
    return Pose.of(up[0], up[1], up[2], metres == null ? Double.NaN : metres[0]);
  }

  private static boolean isDirection(double @Nullable [] up) {
    if (up == null) {
      return false;
    }
    double square = up[0] * up[0] + up[1] * up[1] + up[2] * up[2];
    return square > 0 && Double.isFinite(square);
  }

  /** Says that no earlier pose will be asked for. At most the last 30 s are kept in any case. */
  public void forgetBefore(long time) {
    attitude.forgetBefore(time, LONGEST_HISTORY);
    orientation.forgetBefore(time, LONGEST_HISTORY);
    height.forgetBefore(time, LONGEST_HISTORY);
  }

  /** Writes the state. Whoever stores it gives it a version. */
  public void write(DataOutput out) throws IOException {
    attitude.write(out);
    orientation.write(out);
    height.write(out);
    barometer.write(out);
    out.writeLong(firstTime);
    out.writeDouble(level);
    out.writeLong(levelTime);
  }

  /** Gives a new tracker the state that another wrote. */
  public void read(DataInput in) throws IOException {
    attitude.read(in);
    orientation.read(in);
    height.read(in);
    barometer.read(in);
    firstTime = in.readLong();
    level = in.readDouble();
    levelTime = in.readLong();
  }
}
