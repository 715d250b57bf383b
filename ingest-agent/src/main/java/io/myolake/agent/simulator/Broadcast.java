package io.myolake.agent.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.agent.link.Link;
import io.myolake.agent.live.HostClock;
import io.myolake.agent.profile.StreamProfile;
import io.myolake.agent.protocol.Envelope;
import io.myolake.agent.protocol.Readings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Sends a simulated device's readings in the open protocol, as its firmware would, or as the master
 * of a body network would.
 */
public final class Broadcast {
  /** The usual bits a second of the protocol on a serial port. */
  public static final int BAUD = 2_000_000;

  private static final double PACKET_SECONDS = 0.01;
  private static final int PAYLOAD_BYTES = 1400;

  private final Simulation simulation;
  private final int boot;
  private final List<BodyNetwork.Node> nodes;
  private final List<Lane> lanes = new ArrayList<>();
  private long greetings;

  /** One stream of a node. */
  private final class Lane {
    private final BodyNetwork.Node node;
    private final StreamProfile stream;
    private final Simulation.Reader reader;
    private long sent;

    Lane(BodyNetwork.Node node, StreamProfile stream) {
      this.node = node;
      this.stream = stream;
      reader = simulation.reader(stream);
    }

    void until(double seconds, List<byte[]> packets) {
      double rate = stream.info().rate();
      long end = (long) Math.ceil(simulation.scene().seconds * rate);
      int size =
          (int)
              Math.min(Readings.fitting(stream, PAYLOAD_BYTES), Math.max(1, rate * PACKET_SECONDS));
      while (sent < end && (double) (Math.min(end, sent + size) - 1) / rate <= seconds) {
        double[][] rows = new double[(int) Math.min(size, end - sent)][];
        for (int row = 0; row < rows.length; row++) {
          rows[row] = reader.next().clone();
        }
        int strength = node.number() == 0 ? 0 : -50 - node.number() % 40;
        Readings readings =
            new Readings(
                node.streams().indexOf(stream),
                sent,
                node.ticks((double) sent / rate),
                strength,
                rows);
        sent += rows.length;
        if (Arrays.stream(rows).flatMapToDouble(Arrays::stream).anyMatch(Double::isFinite)) {
          packets.add(
              new Envelope(Envelope.SAMPLES, node.number(), boot, readings.encode(stream))
                  .encode());
        }
      }
    }
  }

  /** Takes the simulation's profile as YAML, from which it makes the greetings. */
  Broadcast(Simulation simulation, String yaml, int boot) {
    this.simulation = simulation;
    this.boot = boot;
    nodes = BodyNetwork.of(simulation.profile(), yaml);
    nodes.forEach(node -> node.streams().forEach(stream -> lanes.add(new Lane(node, stream))));
  }

  /**
   * The packets that fall due up to some seconds from the start, and have not been given before.
   */
  List<byte[]> until(double seconds) {
    List<byte[]> packets = new ArrayList<>();
    if (seconds >= (double) greetings) {
      greetings = (long) seconds + 1;
      for (BodyNetwork.Node node : nodes) {
        packets.add(
            new Envelope(Envelope.GREETING, node.number(), boot, UTF_8.encode(node.greeting()))
                .encode());
        if (node.number() > 0) {
          packets.add(
              new Envelope(Envelope.BEACON, node.number(), boot, node.beacon((long) seconds))
                  .encode());
        }
      }
    }
    lanes.forEach(lane -> lane.until(seconds, packets));
    return packets;
  }

  /** Waits for the agent's hello, and then sends it all in real time. */
  void send(Link link) throws IOException, InterruptedException {
    byte[] unread = new byte[Link.ROOM];
    while (link.read(unread, 0, unread.length) == 0) {
      Thread.onSpinWait();
    }
    double began = HostClock.SYSTEM.steady();
    for (double seconds = 0; seconds < simulation.scene().seconds; ) {
      Thread.sleep(Math.round(500 * PACKET_SECONDS));
      seconds = HostClock.SYSTEM.steady() - began;
      for (byte[] packet : until(seconds)) {
        link.write(packet);
      }
      // To close a socket with unread bytes would throw away those that it has yet to send.
      if (link.hasBytes()) {
        link.read(unread, 0, unread.length);
      }
    }
  }
}
