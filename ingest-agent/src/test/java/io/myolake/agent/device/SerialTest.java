package io.myolake.agent.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myolake.schemas.Recording;
import io.myolake.settings.Setting;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each driver through jSerialComm and a pseudo-terminal, in real time. */
@Tag("slow")
class SerialTest {
  private static final double MICROVOLTS = 60_001 * 0.022351744;

  @TempDir Path folder;

  /** Packet 20 is lost, 40 is cut, and noise comes before 60. */
  private static byte[] harm(int n, byte[] bytes) {
    return n == 20
        ? new byte[0]
        : n == 40
            ? Arrays.copyOf(bytes, 12)
            : n == 60 ? Emulator.join(Emulator.hex("A0 80 15 A5 5A FF 00 2C 0D 0A"), bytes) : bytes;
  }

  private Bench record(Device kind, Emulator device, int packets, int received) throws Exception {
    Path name = folder.resolve("port");
    device.channel = SerialTest::harm;
    try (Pty pty = new Pty(name);
        Bench bench = Bench.running(kind.driver(null, null, null), name.toString())) {
      pty.serve(device, packets);
      bench.awaitPackets(received);
      return bench;
    }
  }

  @Test
  void readsACytonInMicrovoltsAndFindsThePacketAfterGarbage() throws Exception {
    Bench bench = record(Device.CYTON, new Emulator.Board(true), 300, 298);

    assertThat(bench.missing(0, MICROVOLTS, 0)).containsExactly(20, 40);
    assertThat(bench.missing(7, MICROVOLTS, 0)).containsExactly(20, 40);
    assertThat(bench.values("accel", 2)[299]).isCloseTo(1.012, within(1e-9));
    assertThat(bench.values("accel", 1)[5]).isCloseTo(-0.02, within(1e-9));
    assertThat(bench.recorder.progress().lostPackets()).isEqualTo(2);
    assertThat(bench.rejects())
        .extracting(reject -> reject.bytes().remaining())
        .containsExactly(12, 10);
  }

  @Test
  void joinsTheHalvesOfADaisyAndKeepsOneWhoseOtherIsLost() throws Exception {
    Bench bench = record(Device.DAISY, new Emulator.Board(true), 301, 150);

    assertThat(bench.blocks("emg").get(0).stream().rate()).isEqualTo(125);
    assertThat(bench.missing(0, MICROVOLTS, 0)).isEmpty();
    assertThat(bench.missing(15, MICROVOLTS, 0)).containsExactly(9, 19);
  }

  @Test
  void connectsToTheMyoAndCountsLossByItsHandles() throws Exception {
    Bench bench = record(Device.MYO, new Emulator.Dongle(), 150, 148 + 73);

    assertThat(bench.missing(3, 1, 0)).containsExactly(40, 41, 80, 81);
    assertThat(bench.values("orientation", 0)[0]).isEqualTo(1);
    assertThat(bench.values("accel", 1)[0]).isEqualTo(-0.5);
    assertThat(bench.values("gyro", 2)[0]).isEqualTo(-2);
    assertThat(bench.blocks("emg"))
        .last()
        .extracting(block -> block.reception().signalStrength())
        .isEqualTo(-60f);
    assertThat(bench.said).contains("Found the Myo d4:1e:07:c2:9a:31");
    assertThat(bench.ended).extracting(Recording::device).containsExactly("myo");
  }

  @Test
  void goesOnInTheSameRecordingAfterThePlugWasPulled() throws Exception {
    Path name = folder.resolve("port");
    Bench bench = Bench.running(Device.CYTON.driver(null, null, null), name.toString());
    try (bench) {
      bench.awaitSaid("no such port");
      for (int plugged = 1; plugged <= 2; plugged++) {
        try (Pty pty = new Pty(name)) {
          pty.serve(new Emulator.Board(false), 100);
          bench.awaitPackets(100L * plugged);
        }
      }
    }

    double[] values = bench.values("emg", 0);
    assertThat(bench.ended).hasSize(1);
    assertThat(Arrays.copyOfRange(values, values.length - 100, values.length))
        .containsExactly(Arrays.copyOf(values, 100));
    assertThat(Arrays.copyOfRange(values, 100, values.length - 100))
        .hasSizeGreaterThan(100)
        .containsOnly(Double.NaN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"emg-impedance", "emg-impedance-binary", "open"})
  void readsADeviceThatStreamsUnasked(String kind) throws Exception {
    Emulator device =
        kind.equals("open")
            ? new Emulator.Band(14, 1)
            : new Emulator.Impedance(kind.endsWith("binary") ? ByteOrder.BIG_ENDIAN : null);
    Path name = folder.resolve("port");
    Bench bench;
    try (Pty pty = new Pty(name);
        Bench running =
            Bench.running(
                Setting.of(kind).choice("device", Device.values()).driver(null, null, null),
                name.toString())) {
      bench = running;
      pty.serve(device, (int) (1.5 / device.interval));
      bench.awaitPackets(50);
    }

    // Opening a port throws away what waits in it.
    int first =
        IntStream.range(0, 251)
            .filter(n -> Emulator.value(n, 0) == bench.values("emg", 0)[0])
            .findFirst()
            .orElseThrow();
    assertThat(bench.missing(0, 1, first)).isEmpty();
  }
}
