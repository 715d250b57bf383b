package io.myolake.agent.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The frames of the BLED112 dongle. They have no mark and no checksum, so one is known by a class,
 * an id and a length that go together.
 */
final class Bgapi {
  static final int SCAN_RESULT = 0x800600;
  static final int STATUS = 0x800300;
  static final int DISCONNECTED = 0x800304;
  static final int WRITTEN = 0x800401;
  static final int VALUE = 0x800405;
  static final int STOP_SCAN = 0x0604;
  static final int DISCONNECT = 0x0300;
  static final int STRENGTH = 0x0301;
  static final int SCAN = 0x0602;
  static final int CONNECT = 0x0603;
  static final int READ = 0x0404;
  static final int WRITE = 0x0405;

  private static final int HEADER = 4;

  /** The payloads that have one length. */
  private static final Map<Integer, Integer> LENGTHS =
      Map.of(
          STATUS,
          16,
          DISCONNECTED,
          3,
          WRITTEN,
          5,
          STOP_SCAN,
          2,
          DISCONNECT,
          3,
          STRENGTH,
          2,
          SCAN,
          2,
          CONNECT,
          3,
          READ,
          3,
          WRITE,
          3);

  /** For those that end in an array, the place of its count. */
  private static final Map<Integer, Integer> COUNTS = Map.of(SCAN_RESULT, 10, VALUE, 4);

  /** The kind is the frame's first byte, its class and its id. */
  record Message(int kind, ByteBuffer payload, double arrival, ByteBuffer whole) {
    int u8(int index) {
      return payload.get(index) & 0xff;
    }

    int u16(int index) {
      return payload.getShort(index) & 0xffff;
    }
  }

  private final PacketBuffer wire;

  /** Those that came while another was awaited. */
  private final Deque<Message> passed = new ArrayDeque<>();

  Bgapi(PacketBuffer wire) {
    this.wire = wire;
  }

  static byte[] command(int kind, int... payload) {
    byte[] bytes =
        Arrays.copyOf(
            new byte[] {0, (byte) payload.length, (byte) (kind >> 8), (byte) kind},
            HEADER + payload.length);
    for (int i = 0; i < payload.length; i++) {
      bytes[HEADER + i] = (byte) payload[i];
    }
    return bytes;
  }

  /** Sends a command and gives its response. */
  Message call(int kind, int... payload) throws IOException {
    wire.write(command(kind, payload));
    return await(message -> message.kind == kind);
  }

  /**
   * The first message that passes a test. Values that come before it are kept for {@link #next}.
   */
  Message await(Predicate<Message> test) throws IOException {
    Message found = passed.stream().filter(test).findFirst().orElse(null);
    passed.remove(found);
    while (found == null) {
      Message message = read();
      if (test.test(message)) {
        found = message;
      } else if (message.kind >> 16 != 0 && message.kind != SCAN_RESULT && passed.size() < 4096) {
        passed.add(message);
      }
    }
    wire.good();
    return found;
  }

  /** Forgets what an earlier connection has left. */
  void forget() {
    passed.clear();
  }

  Message next() throws IOException {
    return passed.isEmpty() ? read() : passed.removeFirst();
  }

  private Message read() throws IOException {
    while (true) {
      wire.need(HEADER);
      int kind = wire.peek(0) << 16 | wire.peek(2) << 8 | wire.peek(3);
      int length = wire.peek(1);
      Integer count = COUNTS.get(kind);
      if (count == null
          ? LENGTHS.getOrDefault(kind, -1) == length
          : length > count && length < 64) {
        wire.need(HEADER + length);
        double arrival = wire.arrival();
        if ((count == null || wire.peek(HEADER + count) == length - count - 1)
            && !isCut(HEADER + length)) {
          ByteBuffer whole = ByteBuffer.wrap(wire.take(HEADER + length));
          return new Message(
              kind, whole.slice(HEADER, length).order(ByteOrder.LITTLE_ENDIAN), arrival, whole);
        }
      }
      wire.pass(1);
    }
  }

  /** Whether the header of a value begins inside the frame. */
  private boolean isCut(int size) {
    for (int i = 1; i < size; i++) {
      if (wire.peek(i) == VALUE >> 16
          && wire.lookAhead(i + HEADER)
          && wire.peek(i + 2) == 4
          && wire.peek(i + 3) == 5
          && (wire.peek(i + 1) == 0x15 || wire.peek(i + 1) == 0x19)) {
        return true;
      }
    }
    return false;
  }
}
