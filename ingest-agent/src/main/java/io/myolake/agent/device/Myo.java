package io.myolake.agent.device;

import io.myolake.agent.clock.Counter;
import io.myolake.agent.clock.Packet;
import io.myolake.agent.link.Port;
import io.myolake.agent.live.Feed;
import io.myolake.agent.live.Recorder;
import io.myolake.agent.live.Tap;
import io.myolake.agent.profile.Profile;
import io.myolake.agent.profile.StreamProfile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Myo armband. It has no counter, but sends its EMG on four handles in turn, which shows a loss
 * of up to three packets. Once it has found an armband, it connects to no other.
 */
final class Myo implements Driver {
  private static final byte[] SERVICE =
      HexFormat.of().parseHex("064248124a7f2c4847b9de04a9010006d5");
  private static final List<Integer> EMG = List.of(0x2B, 0x2E, 0x31, 0x34);
  private static final int MOTION = 0x1C;
  private static final int COMMANDS = 0x19;
  private static final int FIRMWARE = 0x17;
  private static final int ADDRESS_BYTES = 6;
  private static final int CONNECTIONS = 3;

  private final int baud;
  private final Profile profile = Profile.named("myo", Path.of(""));

  /** As the dongle sends it, last byte first. */
  private @Nullable ByteBuffer address;

  Myo(int baud, @Nullable String address) {
    this.baud = baud;
    if (address != null) {
      if (!address.matches("\\p{XDigit}{2}([:-]\\p{XDigit}{2}){5}")) {
        throw new IllegalArgumentException(
            "Invalid --address \"" + address + "\": write it as in d4:1e:07:c2:9a:31");
      }
      this.address =
          ByteBuffer.wrap(
              reversed(ByteBuffer.wrap(HexFormat.of().parseHex(address.replaceAll("[:-]", "")))));
    }
  }

  private static byte[] reversed(ByteBuffer address) {
    byte[] bytes = new byte[ADDRESS_BYTES];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = address.get(ADDRESS_BYTES - 1 - i);
    }
    return bytes;
  }

  @Override
  public void run(Port port, Recorder recorder) throws IOException {
    try (PacketBuffer wire = new PacketBuffer(port.open(baud), recorder)) {
      Bgapi dongle = new Bgapi(wire);
      int connection = connect(dongle, recorder);
      try {
        start(dongle, connection);
        wire.stream(0);
        stream(wire, dongle, connection, recorder);
      } finally {
        wire.part(Bgapi.command(Bgapi.DISCONNECT, connection));
      }
    }
  }

  private int connect(Bgapi dongle, Recorder recorder) throws IOException {
    dongle.call(Bgapi.STOP_SCAN);
    for (int connection = 0; connection < CONNECTIONS; connection++) {
      dongle.call(Bgapi.DISCONNECT, connection);
    }
    dongle.call(Bgapi.SCAN, 1);
    Bgapi.Message found;
    try {
      found =
          dongle.await(
              message -> message.kind() == Bgapi.SCAN_RESULT && isWanted(message.payload()));
    } catch (IOException e) {
      throw new IOException(
          "the dongle finds no Myo" + (address == null ? "" : " of the address that is wanted"), e);
    }
    if (address == null) {
      address = found.payload().slice(2, ADDRESS_BYTES);
      recorder
          .messages()
          .say("Found the Myo " + HexFormat.ofDelimiter(":").formatHex(reversed(address)));
    }
    dongle.call(Bgapi.STOP_SCAN);
    dongle.forget();
    // Its address and kind; an interval of 7.5 ms; a timeout of 640 ms; no latency.
    int[] request =
        IntStream.concat(
                IntStream.range(2, 3 + ADDRESS_BYTES).map(found::u8),
                IntStream.of(6, 0, 6, 0, 64, 0, 0, 0))
            .toArray();
    Bgapi.Message answer = dongle.call(Bgapi.CONNECT, request);
    check(answer.u16(0), "connect");
    int connection = answer.u8(2);
    dongle.await(
        message ->
            message.kind() == Bgapi.STATUS
                && message.u8(0) == connection
                && (message.u8(1) & 1) != 0);
    return connection;
  }

  private boolean isWanted(ByteBuffer result) {
    int from = result.limit() - SERVICE.length;
    return from > 10
        && result.slice(from, SERVICE.length).equals(ByteBuffer.wrap(SERVICE))
        && (address == null || address.equals(result.slice(2, ADDRESS_BYTES)));
  }

  private static void check(int result, String what) throws IOException {
    if (result != 0) {
      throw new IOException(
          "the dongle cannot " + what + " (error 0x" + Integer.toHexString(result) + ")");
    }
  }

  private static void start(Bgapi dongle, int connection) throws IOException {
    check(dongle.call(Bgapi.READ, connection, FIRMWARE, 0).u16(1), "read the firmware's version");
    Bgapi.Message version =
        dongle.await(message -> message.kind() == Bgapi.VALUE && message.u16(1) == FIRMWARE);
    if (version.u8(4) < 2 || version.u16(5) == 0) {
      throw new IOException("its firmware is older than 1.0, which sends no raw EMG; update it");
    }
    for (int handle : Stream.concat(Stream.of(MOTION), EMG.stream()).toList()) {
      write(dongle, connection, handle + 1, 1, 0);
    }
    // Stay awake. Then: EMG through its mains filter, motion on, and no classifier.
    write(dongle, connection, COMMANDS, 9, 1, 1);
    write(dongle, connection, COMMANDS, 1, 3, 2, 1, 0);
  }

  private static void write(Bgapi dongle, int connection, int handle, int... value)
      throws IOException {
    int[] request =
        IntStream.concat(IntStream.of(connection, handle, 0, value.length), Arrays.stream(value))
            .toArray();
    check(dongle.call(Bgapi.WRITE, request).u16(1), "set the Myo up");
    check(dongle.await(message -> message.kind() == Bgapi.WRITTEN).u16(1), "set the Myo up");
  }

  private void stream(PacketBuffer wire, Bgapi dongle, int connection, Recorder recorder)
      throws IOException {
    List<StreamProfile> streams = profile.streams();
    recorder.device(profile.name());
    Feed emg =
        recorder.feed(
            new Feed.Shape(
                List.of(Tap.of(streams.get(0), 0)), new Counter(2L * EMG.size(), true), -1));
    Feed motion =
        recorder.feed(
            new Feed.Shape(
                List.of(
                    Tap.of(streams.get(1), 0),
                    Tap.of(streams.get(2), 4),
                    Tap.of(streams.get(3), 7)),
                Counter.NONE,
                -1));
    emg.interrupt();
    motion.interrupt();
    double strength = Double.NaN;
    double asked = Double.NEGATIVE_INFINITY;
    while (true) {
      Bgapi.Message message = dongle.next();
      ByteBuffer payload = message.payload();
      if (message.kind() == Bgapi.DISCONNECTED && message.u8(0) == connection) {
        throw new IOException("the Myo is out of reach, or switched off");
      }
      strength = message.kind() == Bgapi.STRENGTH ? payload.get(1) : strength;
      if (message.kind() != Bgapi.VALUE) {
        continue;
      }
      byte[] bytes = new byte[message.whole().limit()];
      message.whole().get(0, bytes);
      int turn = EMG.indexOf(message.u16(1));
      if (turn >= 0 && message.u8(4) == 16) {
        double[][] rows =
            IntStream.range(0, 2)
                .mapToObj(
                    row ->
                        IntStream.range(0, 8)
                            .mapToDouble(i -> payload.get(5 + 8 * row + i))
                            .toArray())
                .toArray(double[][]::new);
        emg.offer(new Packet(2L * turn, rows, message.arrival(), Double.NaN, strength, bytes));
        wire.good();
      } else if (message.u16(1) == MOTION && message.u8(4) == 20) {
        double[][] rows = {
          IntStream.range(0, 10).mapToDouble(i -> payload.getShort(5 + 2 * i)).toArray()
        };
        motion.offer(new Packet(0, rows, message.arrival(), Double.NaN, strength, bytes));
      } else {
        recorder.reject("a value of a handle that was not asked for", bytes);
      }
      if (message.arrival() - asked >= 1) {
        asked = message.arrival();
        wire.write(Bgapi.command(Bgapi.STRENGTH, connection));
      }
    }
  }
}
