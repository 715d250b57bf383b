package io.myolake.agent.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.agent.profile.Profile;
import io.myolake.agent.protocol.Envelope;
import io.myolake.agent.protocol.Readings;
import io.myolake.settings.Yaml;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** A device's side of a link, byte for byte. Sample n of channel c has {@link #value}. */
abstract class Emulator {
  /** Seconds from one packet to the next. */
  final double interval;

  volatile boolean streaming;

  /** What happens to packet n on its way. */
  BiFunction<Integer, byte[], byte[]> channel = (n, bytes) -> bytes;

  Emulator(double interval) {
    this.interval = interval;
  }

  /** Small enough for 8 bits, and of either sign. */
  static int value(long sample, int channel) {
    return (int) ((sample * 7 + channel * 31L) % 251) - 125;
  }

  /** Its answer to one byte from the host. */
  byte[] hear(int next) {
    return new byte[0];
  }

  abstract byte[] packet(int n);

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  /** Answers and sends in real time, until that many packets have gone or the link fails. */
  void serve(InputStream in, OutputStream out, int packets)
      throws IOException, InterruptedException {
    long began = 0;
    for (int n = 0; n < packets; ) {
      while (in.available() > 0) {
        out.write(hear(in.read()));
      }
      began = streaming && began != 0 ? began : System.nanoTime();
      for (; streaming && n < packets && (System.nanoTime() - began) / 1e9 >= n * interval; n++) {
        out.write(channel.apply(n, packet(n)));
      }
      Thread.sleep(2);
    }
  }

  /** OpenBCI's Cyton, with or without a Daisy fitted. */
  static final class Board extends Emulator {
    private final boolean fitted;
    private boolean sixteen;
    private final StringBuilder command = new StringBuilder();

    /** The channels that have been set so. */
    final StringBuilder bipolar = new StringBuilder();

    Board(boolean fitted) {
      super(0.004);
      this.fitted = fitted;
    }

    @Override
    byte[] hear(int next) {
      if (next == 'x' || !command.isEmpty()) {
        command.append((char) next);
        if (next != 'X') {
          return new byte[0];
        }
        bipolar.append(command.toString().replaceFirst("x(.)060100X", "$1"));
        command.setLength(0);
        return "Success: Channel set for 1$$$".getBytes(UTF_8);
      }
      streaming = next == 'b' || (streaming && next != 's');
      sixteen = fitted && (next == 'v' || next == 'C' || (sixteen && next != 'c'));
      return (switch (next) {
            case 'v' ->
                "OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\nFirmware: v3.1.2\n$$$";
            case 'C' -> fitted ? "16$$$" : "no daisy to attach!8$$$";
            case 'c' -> fitted ? "daisy removed$$$" : "";
            default -> "";
          })
          .getBytes(UTF_8);
    }

    @Override
    byte[] packet(int n) {
      ByteBuffer out = ByteBuffer.allocate(33).put((byte) 0xA0).put((byte) n);
      for (int i = 0; i < 8; i++) {
        int count = 60_001 * (sixteen ? value((n - 1) / 2, i + (n % 2 == 0 ? 8 : 0)) : value(n, i));
        out.put((byte) (count >> 16)).putShort((short) count);
      }
      return out.put(n % 10 == 0 ? hex("00 F0 FF 60 1F A0") : new byte[6]).put((byte) 0xC0).array();
    }
  }

  /** The BLED112 dongle, with a Myo and another device in reach. */
  static final class Dongle extends Emulator {
    private final ByteArrayOutputStream command = new ByteArrayOutputStream();
    private final Set<Integer> enabled = new HashSet<>();

    Dongle() {
      super(0.01);
    }

    @Override
    byte[] hear(int next) {
      command.write(next);
      byte[] bytes = command.toByteArray();
      if (bytes.length < 4 || bytes.length < 4 + bytes[1]) {
        return new byte[0];
      }
      command.reset();
      String text = HexFormat.of().formatHex(bytes);
      if (text.matches("0006040501..00020100")) {
        enabled.add((int) bytes[5]);
      }
      streaming |=
          text.equals("00090405011900050103020100")
              && enabled.equals(Set.of(0x1D, 0x2C, 0x2F, 0x32, 0x35));
      return hex(
          switch (text.substring(4, 8)) {
            case "0604" -> "00 02 06 04 00 00";
            case "0300" -> "00 03 03 00" + text.substring(8) + "86 01";
            case "0301" -> "00 02 03 01 01 C4";
            case "0602" ->
                "00 02 06 02 00 00"
                    + "80 0E 06 00 B0 00 090909090909 00 FF 03 020106"
                    + "80 1D 06 00 C4 00 319AC2071ED4 00 FF 12 11 064248124A7F2C4847B9DE04A9010006D5";
            case "0603" ->
                text.equals("000f0603319ac2071ed4000600060040000000")
                    ? "00 03 06 03 00 00 01" + "80 10 03 00 01 05 319AC2071ED4 00 0600 4000 0000 FF"
                    : "";
            case "0404" ->
                "00 03 04 04 01 00 00" + "80 0D 04 05 01 17 00 00 08 0100 0500 B207 0200";
            default -> "00 03 04 05 01 00 00" + "80 05 04 01 01 00 00" + text.substring(10, 14);
          });
    }

    @Override
    byte[] packet(int n) {
      ByteBuffer out =
          ByteBuffer.allocate(25)
              .put(hex("80 15 04 05 01"))
              .put((byte) (0x2B + 3 * (n % 4)))
              .put(hex("00 01 10"));
      IntStream.range(0, 16).forEach(i -> out.put((byte) value(2L * n + i / 8, i % 8)));
      return join(
          out.array(),
          hex(
              n % 2 == 0
                  ? "80 19 04 05 01 1C 00 01 14"
                      + "0040 0000 0000 0000"
                      + "0000 00FC 0008"
                      + "1000 0000 E0FF"
                  : ""));
    }
  }

  /** Ngo's node, in text or in binary. Some of its values hold the bytes of a comma and a CR. */
  static final class Impedance extends Emulator {
    static final float OHMS = Float.intBitsToFloat(0x422C0D2C);
    private final ByteOrder order;

    /** The order is null for text. */
    Impedance(ByteOrder order) {
      super(0.001);
      this.order = order;
      streaming = true;
    }

    @Override
    byte[] packet(int n) {
      // Its milliseconds are about to wrap.
      int stamp = n - 100;
      return order == null
          ? (OHMS + "," + value(n, 0) + "," + Integer.toUnsignedString(stamp) + "\n\r")
              .getBytes(UTF_8)
          : ByteBuffer.allocate(15)
              .order(order)
              .putFloat(OHMS)
              .put((byte) ',')
              .putFloat(value(n, 0))
              .put((byte) ',')
              .putInt(stamp)
              .put((byte) '\r')
              .array();
    }
  }

  /** A band of the open protocol, with 4 channels at 1 kHz, whose counter is about to wrap. */
  static final class Band extends Emulator {
    private final String greeting;
    private final int boot;

    Band(int bits, int boot) {
      super(0.01);
      this.boot = boot;
      greeting =
          "{name: band, streams: [{modality: emg, rate: 1000, channels: 4, bits: " + bits + "}]}";
      streaming = true;
    }

    @Override
    byte[] packet(int n) {
      double[][] rows =
          IntStream.range(10 * n, 10 * n + 10)
              .mapToObj(
                  sample -> IntStream.range(0, 4).mapToDouble(i -> value(sample, i)).toArray())
              .toArray(double[][]::new);
      Readings readings = new Readings(0, 10L * n - 205, 1000L * n, -60, rows);
      byte[] samples =
          new Envelope(
                  Envelope.SAMPLES,
                  0,
                  boot,
                  readings.encode(Profile.of(Yaml.parse(greeting)).streams().get(0)))
              .encode();
      // The first greeting is late, as for an agent that joins a running device.
      return n % 50 == 5
          ? join(new Envelope(Envelope.GREETING, 0, boot, UTF_8.encode(greeting)).encode(), samples)
          : samples;
    }
  }
}
