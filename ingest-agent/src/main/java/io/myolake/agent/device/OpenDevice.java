package io.myolake.agent.device;

import io.myolake.agent.clock.Counter;
import io.myolake.agent.clock.Network;
import io.myolake.agent.clock.Packet;
import io.myolake.agent.link.Port;
import io.myolake.agent.live.Feed;
import io.myolake.agent.live.Recorder;
import io.myolake.agent.live.Tap;
import io.myolake.agent.profile.Profile;
import io.myolake.agent.profile.StreamProfile;
import io.myolake.agent.protocol.Envelope;
import io.myolake.agent.protocol.Readings;
import io.myolake.settings.Yaml;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A band, or the master of a body network, that speaks the open protocol. */
final class OpenDevice implements Driver {
  private static final Counter COUNTER = new Counter(1L << 32, true);
  private static final int BEACON_BYTES = 10;

  /** Packets that came before their node's greeting wait for it, up to this many bytes. */
  private static final int MOST_WAITING = 2 << 20;

  private final int baud;
  private final Network network = new Network();
  private final Map<Integer, Member> nodes = new HashMap<>();
  private final Deque<Arrived> waiting = new ArrayDeque<>();
  private final Set<String> reported = new HashSet<>();
  private int waitingBytes;

  private record Member(
      int boot, ByteBuffer greeting, Profile profile, List<Feed> feeds, Network.Node clock) {}

  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  private record Arrived(byte[] bytes, double time) {}

  OpenDevice(int baud) {
    this.baud = baud;
  }

  @Override
  public void run(Port port, Recorder recorder) throws IOException {
    try (PacketBuffer wire = new PacketBuffer(port.open(baud), recorder)) {
      wire.stream(0);
      double asked = Double.NEGATIVE_INFINITY;
      boolean heard = false;
      while (true) {
        if ((!heard || !waiting.isEmpty()) && recorder.now() - asked >= 1) {
          asked = recorder.now();
          wire.write(new Envelope(Envelope.HELLO, 0, 0, ByteBuffer.allocate(0)).encode());
        }
        int size =
            wire.available() < Envelope.HEADER
                ? Envelope.HEADER
                : Envelope.size(wire.view(Envelope.HEADER));
        if (wire.available() < size) {
          wire.fill();
        } else if (size < 0 || !Envelope.isIntact(wire.view(size))) {
          wire.pass(1);
        } else {
          heard = true;
          wire.good();
          accept(new Arrived(wire.take(size), wire.arrival()), recorder);
        }
      }
    } finally {
      release(recorder, 0);
    }
  }

  private void accept(Arrived packet, Recorder recorder) {
    try {
      Envelope envelope = Envelope.decode(packet.bytes);
      Member node = nodes.get(envelope.node());
      if (envelope.type() == Envelope.GREETING) {
        greet(envelope, recorder);
      } else if (envelope.type() != Envelope.SAMPLES && envelope.type() != Envelope.BEACON) {
        throw new IllegalArgumentException("a packet has the unknown type " + envelope.type());
      } else if (node == null || node.boot != envelope.boot()) {
        waiting.add(packet);
        waitingBytes += packet.bytes.length;
        release(recorder, MOST_WAITING);
      } else if (envelope.type() == Envelope.BEACON) {
        ByteBuffer in = envelope.payload();
        if (in.remaining() != BEACON_BYTES) {
          throw new IllegalArgumentException("a beacon has not " + BEACON_BYTES + " bytes");
        }
        node.clock.beacon(
            in.getInt() & 0xffffffffL,
            in.getInt() & 0xffffffffL,
            in.getShort() & 0xffff,
            packet.time);
      } else {
        Readings readings = Readings.decode(envelope.payload(), node.profile.streams());
        double time =
            readings.ticks() < 0 ? Double.NaN : node.clock.seconds(readings.ticks(), packet.time);
        node.feeds
            .get(readings.stream())
            .offer(
                new Packet(
                    readings.counter(),
                    readings.rows(),
                    packet.time,
                    time,
                    readings.strength() == 0 ? Double.NaN : readings.strength(),
                    packet.bytes));
      }
    } catch (IllegalArgumentException e) {
      refuse(String.valueOf(e.getMessage()), packet, recorder);
    }
  }

  private void refuse(String reason, Arrived packet, Recorder recorder) {
    String brief = reason.substring(0, Math.min(reason.length(), 300));
    recorder.reject(brief, packet.bytes);
    if (reported.size() < 20 && reported.add(brief)) {
      recorder.messages().warn("Cannot use all that the device sends: " + brief);
    }
  }

  private void release(Recorder recorder, int keep) {
    while (waitingBytes > keep) {
      Arrived oldest = waiting.removeFirst();
      waitingBytes -= oldest.bytes.length;
      refuse("a node sends samples, but no greeting", oldest, recorder);
    }
  }

  private void greet(Envelope envelope, Recorder recorder) {
    Member known = nodes.get(envelope.node());
    ByteBuffer greeting = envelope.payload();
    if (known != null && known.boot == envelope.boot() && known.greeting.equals(greeting)) {
      return;
    }
    // Until a valid greeting comes, the node's samples must not be read by its old one.
    nodes.remove(envelope.node());
    byte[] text = new byte[greeting.remaining()];
    greeting.get(0, text);
    Profile profile = Profile.of(Yaml.read(text));
    profile.streams().forEach(stream -> stream.converter().lineAt(stream.converter().excitation()));
    String prefix = envelope.node() == 0 ? "" : profile.name() + "-";
    if (nodes.entrySet().stream()
        .anyMatch(
            other -> other.getKey() != 0 && prefix.equals(other.getValue().profile.name() + "-"))) {
      throw new IllegalArgumentException("two nodes are named " + profile.name());
    }
    recorder.device(envelope.node() == 0 ? profile.name() : "body-network");
    Network.Node clock = network.new Node();
    List<Feed> feeds = new ArrayList<>();
    for (StreamProfile stream : profile.streams()) {
      Feed feed =
          recorder.feed(
              new Feed.Shape(
                  List.of(Tap.of(stream, prefix + stream.info().name(), stream.info().rate(), 0)),
                  COUNTER,
                  -1));
      feed.stampedBy(clock);
      feeds.add(feed);
    }
    nodes.put(envelope.node(), new Member(envelope.boot(), greeting, profile, feeds, clock));
    List<Arrived> early = List.copyOf(waiting);
    waiting.clear();
    waitingBytes = 0;
    early.forEach(packet -> accept(packet, recorder));
  }
}
