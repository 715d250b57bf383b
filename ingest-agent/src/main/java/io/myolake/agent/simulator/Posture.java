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

  Posture toward(Posture other, double share) {
    return new Posture(
        elevation + share * (other.elevation - elevation),
        roll + share * (other.roll - roll),
        height + share * (other.height - height));
  }
}
