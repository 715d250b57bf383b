package io.myolake.signal.pose;

/**
 * How the band is held. Its x axis lies along the forearm, toward the hand.
 *
 * @param x with {@code y} and {@code z}, the unit vector that points up, in the band's axes
 * @param height in metres above the recent level, from air pressure; NaN without a barometer
 */
public record Pose(double x, double y, double z, double height) {
  /** A forearm that is lifted by half a metre counts as one that is tilted by 30 degrees. */
  private static final double DEGREES_PER_METRE = 60;

  /** The pose in which a vector of any length but zero points up. */
  public static Pose of(double x, double y, double z, double height) {
    double length = Math.sqrt(x * x + y * y + z * z);
    return new Pose(x / length, y / length, z / length, height);
  }

  /** The forearm's angle above the horizontal, in degrees from -90 to 90. */
  public double elevation() {
    return Math.toDegrees(Math.atan2(x, Math.hypot(y, z)));
  }

  /** The band's angle about the forearm, in degrees from -180 to 180; 0 with its z axis up. */
  public double roll() {
    return Math.toDegrees(Math.atan2(y, z));
  }

  /** How far apart two poses are, in degrees. Height counts where both have one. */
  public double distance(Pose other) {
    double angle =
        Math.toDegrees(
            Math.acos(Math.max(-1, Math.min(1, x * other.x + y * other.y + z * other.z))));
    double lift = DEGREES_PER_METRE * (height - other.height);
    return Double.isNaN(lift) ? angle : Math.sqrt(angle * angle + lift * lift);
  }

  /** This pose with more roll. */
  public Pose rolled(double degrees) {
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    return new Pose(x, y * cos + z * sin, z * cos - y * sin, height);
  }

  /** The pose that lies a share of the way from this one to another that is near it. */
  public Pose toward(Pose other, double share) {
    double lift =
        Double.isNaN(height)
            ? other.height
            : Double.isNaN(other.height) ? height : height + share * (other.height - height);
    return of(
        x + share * (other.x - x), y + share * (other.y - y), z + share * (other.z - z), lift);
  }
}
