package io.myolake.agent.clock;

/**
 * The time of a body network (Lueken 2020). Each node's clock is tied to the master's by beacons,
 * and the master's to the host's once for all, so that no error of that fit comes between the
 * nodes.
 */
public final class Network {
  /** A node whose clock is off by more than this share is faulty. */
  public static final double FAULTY = 1e-3;

  private final TickUnwrapper masterTicks = new TickUnwrapper();
  private final SharedClock master = new SharedClock();

  /** One node from its start on. A device that hears no beacons is a node too. */
  public final class Node {
    private final TickUnwrapper ticks = new TickUnwrapper();
    private final SharedClock own = new SharedClock();

    /**
     * From its time to the master's. Unlike the paper's, it has a slope, which bridges missed
     * beacons.
     */
    private final PairFit beacons = new PairFit();

    /** Its time in seconds, from its ticks. */
    public double seconds(long stamp, double arrival) {
      return ticks.seconds(stamp, arrival);
    }

    /**
     * Takes the master's ticks in a beacon, the node's when it stamped that, and the ticks between.
     */
    public void beacon(long sent, long stamped, int delay, double arrival) {
      beacons.add(
          seconds(stamped, arrival) - delay * TickUnwrapper.TICK,
          masterTicks.seconds(sent, arrival));
    }

    /**
     * Takes the arrival of a sample of its time. {@code rough} is the host's time of it, to a
     * second.
     */
    public void arrived(double time, double rough, double arrival) {
      own.add(time, rough, arrival);
      master.add(beacons.at(time), rough, arrival);
    }

    /** The host's time at one of its own, by the best line that agrees with {@code rough}. */
    public double host(double time, double rough) {
      double host = master.host(beacons.at(time), rough);
      host = Double.isNaN(host) ? own.host(time, rough) : host;
      return Double.isNaN(host) ? rough : host;
    }

    /** The share by which it runs faster than the master. */
    public double rateError() {
      return 1 / beacons.slope() - 1;
    }
  }
}
