package io.myolake.agent.simulator;

/**
 * How a simulated band sits on the skin in one session.
 *
 * @param rotation in degrees, by which muscles appear at higher channel numbers
 * @param slip further degrees, from the middle of the recording on
 * @param gains the standard deviation of the logarithms of the electrodes' gains
 * @param drift the same for their change from the start to the end, as sweat changes impedance
 */
public record Donning(double rotation, double slip, double gains, double drift) {
  /** No rotation, equal gains and no drift. */
  public static final Donning IDEAL = new Donning(0, 0, 0, 0);

  /** The rotation when a share of the recording has passed. */
  double rotationAt(double share) {
    return share < 0.5 ? rotation : rotation + slip;
  }
}
