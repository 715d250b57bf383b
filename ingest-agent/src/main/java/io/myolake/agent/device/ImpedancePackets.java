package io.myolake.agent.device;

import io.myolake.agent.link.Port;
import io.myolake.agent.live.Feed;
import io.myolake.agent.live.Recorder;
import io.myolake.agent.profile.Profile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;

/**
 * The radio packets of Ngo's node: two floats and a time stamp, with commas between and CR after.
 * Those bytes also occur inside values, so a packet is known by all three places. The byte order is
 * not published: it is the one under which the stamps rise in small steps.
 */
final class ImpedancePackets implements Driver {
  private static final int PACKET = 15;
  private static final int STAMP = 10;

  /** Packets in a row from which the order is told. */
  private static final int TRIED = 4;

  private final int baud;
  private final ProfileRows table;

  ImpedancePackets(int baud, Profile profile) {
    this.baud = baud;
    table = new ProfileRows(profile);
    if (table.width != 3) {
      throw new IllegalArgumentException(
          "Invalid profile for this device: its header must name the three values of a packet");
    }
  }

  @Override
  public void run(Port port, Recorder recorder) throws IOException {
    try (PacketBuffer wire = new PacketBuffer(port.open(baud), recorder)) {
      Feed feed = table.open(recorder);
      wire.stream(0);
      ByteOrder order = order(wire);
      boolean inLine = true;
      while (true) {
        wire.need(PACKET);
        double arrival = wire.arrival();
        // Chance could put the three bytes in place once, but hardly twice in a row.
        inLine =
            isFramed(wire, 0) && (inLine || (wire.lookAhead(2 * PACKET) && isFramed(wire, PACKET)));
        if (!inLine) {
          wire.pass(1);
          continue;
        }
        byte[] bytes = wire.take(PACKET);
        ByteBuffer packet = ByteBuffer.wrap(bytes).order(order);
        double[] row = {
          packet.getFloat(0), packet.getFloat(5), (double) (packet.getInt(STAMP) & 0xffffffffL)
        };
        String fault = table.fault(row);
        if (fault == null) {
          wire.good();
          feed.offer(table.packet(row, arrival, bytes));
        } else {
          recorder.reject(fault, bytes);
        }
      }
    }
  }

  private static boolean isFramed(PacketBuffer wire, int at) {
    return wire.peek(at + 4) == ','
        && wire.peek(at + 9) == ','
        && wire.peek(at + PACKET - 1) == '\r';
  }

  private static ByteOrder order(PacketBuffer wire) throws IOException {
    while (true) {
      wire.need(TRIED * PACKET);
      if (IntStream.range(0, TRIED).allMatch(i -> isFramed(wire, i * PACKET))) {
        long little = rise(wire, ByteOrder.LITTLE_ENDIAN);
        long big = rise(wire, ByteOrder.BIG_ENDIAN);
        if (Math.min(little, big) < 1 << 20 && little != big) {
          return little < big ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        }
      }
      wire.pass(1);
    }
  }

  /** The largest step between the stamps, where a fall counts as a huge one. */
  private static long rise(PacketBuffer wire, ByteOrder order) {
    ByteBuffer packets = wire.view(TRIED * PACKET).order(order);
    return IntStream.range(1, TRIED)
        .mapToLong(
            i ->
                (packets.getInt(i * PACKET + STAMP) - packets.getInt((i - 1) * PACKET + STAMP))
                    & 0xffffffffL)
        .max()
        .orElseThrow();
  }
}
