package io.myolake.agent.simulator;

/**
 * Where a simulated wearer holds the forearm.
 *
 * @param elevation above the horizontal, in degrees
 * @param roll about the forearm, in degrees
 * @param height in metres
 */
public record Posture(double elevation, double roll, double height) {
  public static final Posture LEVEL = new Posture(0, 0, 0);
  public static final Posture HANGING = new Posture(-70, 20, -0.3);
  public static final Posture RAISED = new Posture(60, -30, 0.5);

  private Posture toward(Posture other, double share) {
    return new Posture(
        elevation + share * (other.elevation - elevation),
        roll + share * (other.roll - roll),
        height + share * (other.height - height));
  }

  /** A move that starts and ends gently, and is over once its share reaches 1. */
  Posture easedToward(Posture other, double share) {
    return toward(other, (1 - StrictMath.cos(Math.PI * Math.min(1, share))) / 2);
  }

  /** With a sway of 5 degrees every 4 s. */
  Posture swayed(double seconds) {
    return new Posture(elevation + 5 * StrictMath.sin(2 * Math.PI * seconds / 4), roll, height);
  }

  /** The unit vector that points up, in the axes of a band that is turned by some degrees. */
  double[] up(double rotation) {
    double level = StrictMath.cos(Math.toRadians(elevation));
    double turned = Math.toRadians(roll + rotation);
    return new double[] {
      StrictMath.sin(Math.toRadians(elevation)),
      level * StrictMath.sin(turned),
      level * StrictMath.cos(turned)
    };
  }

  /** That band's rates of turn since an earlier posture, in degrees a second. */
  double[] turnSince(Posture before, double seconds, double rotation) {
    double rising = (elevation - before.elevation) / seconds;
    double turned = Math.toRadians(roll + rotation);
    return new double[] {
      (roll - before.roll) / seconds,
      -rising * StrictMath.cos(turned),
      rising * StrictMath.sin(turned)
    };
  }

  /** What turns that band's axes into the world's, with the scalar first. */
  double[] quaternion(double rotation) {
    double pitch = -Math.toRadians(elevation) / 2;
    double turned = Math.toRadians(roll + rotation) / 2;
    return new double[] {
      StrictMath.cos(pitch) * StrictMath.cos(turned),
      StrictMath.cos(pitch) * StrictMath.sin(turned),
      StrictMath.sin(pitch) * StrictMath.cos(turned),
      -StrictMath.sin(pitch) * StrictMath.sin(turned)
    };
  }
}
