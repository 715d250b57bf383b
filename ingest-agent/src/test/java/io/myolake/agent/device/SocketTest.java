package io.myolake.agent.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.myolake.agent.internal.PatientLink;
import io.myolake.agent.link.Link;
import io.myolake.agent.link.Port;
import io.myolake.agent.protocol.Envelope;
import io.myolake.schemas.Block;
import io.myolake.schemas.Reject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The drivers over sockets of the loopback, in real time. */
@Tag("slow")
class SocketTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @TempDir Path folder;

  private static int freePort() throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK)) {
      return server.getLocalPort();
    }
  }

  @Test
  void readsTextLinesByAProfileAndCountsAGarbledOne() throws Exception {
    Path profile =
        Files.writeString(
            folder.resolve("p.yaml"),
            "{name: uno, streams: [{modality: emg, rate: 100, channels: 2, bits: 8}]}");
    Emulator uno =
        new Emulator(0.01) {
          @Override
          byte[] packet(int n) {
            return (n == 30
                    ? "1\u0007?,2\r\n"
                    : n == 31 ? "1,4000\r\n" : "a: " + value(n, 0) + "\tb:" + value(n, 1) + "\r\n")
                .getBytes(UTF_8);
          }
        };
    uno.streaming = true;
    try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK)) {
      Bench bench =
          Bench.running(
              Device.TEXT.driver(null, profile.toString(), null),
              "tcp://127.0.0.1:" + server.getLocalPort());
      try (bench;
          Socket socket = server.accept()) {
        uno.serve(socket.getInputStream(), socket.getOutputStream(), 50);
        bench.awaitPackets(47);
      }

      assertThat(bench.missing(1, 1, 1)).containsExactly(29, 30);
      assertThat(bench.rejects())
          .extracting(Reject::reason)
          .containsExactly(
              "the first line after connecting may be cut",
              "column 1 is not a number",
              "column 2 is no count of 8 bits");
    }
  }

  @Test
  void countsExactlyWhatABandSentWhileItsConnectionWasDown() throws Exception {
    int port = freePort();
    Emulator band = new Emulator.Band(24, 7);
    Bench bench = Bench.running(Device.OPEN.driver(null, null, null), "listen://:" + port);
    long began = System.nanoTime();
    int resumed = 0;
    try (bench) {
      for (int call = 1; call <= 2; call++) {
        try (Socket socket =
            await()
                .ignoreExceptions()
                .atMost(Duration.ofSeconds(30))
                .until(() -> new Socket(LOOPBACK, port), Socket::isConnected)) {
          assertThat(Envelope.decode(socket.getInputStream().readNBytes(14)).type())
              .isEqualTo(Envelope.HELLO);
          began = call == 1 ? System.nanoTime() - 200_000_000 : began;
          resumed = call == 1 ? 0 : (int) ((System.nanoTime() - began) / 10_000_000) - 25;
          for (int n = resumed; n < resumed + 20; n++) {
            socket.getOutputStream().write(band.packet(n));
          }
          bench.awaitPackets(20L * call);
        }
      }
    }

    assertThat(bench.missing(2, 1, 0)).hasSize(10 * (resumed - 20));
    assertThat(bench.recorder.progress().lostPackets()).isEqualTo(resumed - 20);
  }

  @Test
  void takesDatagramsFromTheFirstSenderAloneAndPutsThemInOrder() throws Exception {
    int port = freePort();
    Emulator band = new Emulator.Band(12, 1);
    Bench bench = Bench.running(Device.OPEN.driver(null, null, null), "udp://:" + port);
    try (bench;
        DatagramSocket own = new DatagramSocket(0, LOOPBACK);
        DatagramSocket other = new DatagramSocket(0, LOOPBACK)) {
      BiConsumer<DatagramSocket, byte[]> send =
          (from, bytes) -> {
            try {
              from.send(new DatagramPacket(bytes, bytes.length, LOOPBACK, port));
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          };
      await()
          .atMost(Duration.ofSeconds(30))
          .until(
              () -> {
                send.accept(own, band.packet(5));
                return bench.recorder.progress().packets() > 0;
              });
      send.accept(other, new Emulator.Band(16, 2).packet(55));
      IntStream.of(6, 8, 7, 9, 11, 12).forEach(n -> send.accept(own, band.packet(n)));
      bench.awaitPackets(7);
    }

    assertThat(bench.ended).hasSize(1);
    assertThat(bench.missing(3, 1, 50))
        .containsExactlyElementsOf(IntStream.range(50, 60).boxed().toList());
  }

  @Test
  void asksTrignoForItsSensorsAndConnectsAgainWhenItsDataIsOutOfLine() throws Exception {
    try (TrignoServer server = TrignoServer.start()) {
      Bench bench =
          Bench.running(Device.TRIGNO.driver(null, null, null), "tcp://127.0.0.1:" + server.port());
      try (bench) {
        for (int connection = 1; connection <= 2; connection++) {
          long before = bench.recorder.progress().packets();
          try (TrignoServer.Call call = server.accept()) {
            call.send(20);
            await()
                .atMost(Duration.ofSeconds(30))
                .until(
                    () ->
                        bench.recorder.progress().packets() > before + 1
                            && bench.blocks("gyro").stream()
                                    .mapToInt(block -> block.samples().count())
                                    .sum()
                                > 0
                            && present(bench) % 520 == 0
                            && present(bench) > 520L * (server.calls - 1));
            call.emg().getOutputStream().write(Emulator.join(new byte[1], TrignoServer.emg(0)));
            assertThat(call.commands().readLine()).isEqualTo("STOP");
          }
        }
      }

      Block first = bench.blocks("emg").get(0);
      assertThat(first.stream().channels()).containsExactly("sensor2", "sensor5");
      assertThat(first.stream().rate()).isCloseTo(1925.926, within(1e-3));
      assertThat(first.values()[1][3]).isEqualTo(Emulator.value(3, 4) * 1e-5f);
      assertThat(bench.blocks("accel").get(0).stream().channels())
          .containsExactly("sensor5.aux1", "sensor5.aux2", "sensor5.aux3");
      assertThat(bench.values("gyro", 0)[0]).isEqualTo(4 * 9 + 3);
      assertThat(present(bench)).isEqualTo(2 * 520);
      assertThat(bench.said).anyMatch(line -> line.contains("its data is out of line"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "YES, UPSAMPLING ON, 2000",
    "YES, UPSAMPLING OFF, 1111.111",
    "NO, UPSAMPLING ON, 1259.259"
  })
  void takesTrignosRateFromItsModeAndItsUnitFromItsSensors(
      String compatible, String upsampling, double rate) throws Exception {
    try (TrignoServer server = TrignoServer.start()) {
      server.answers.putAll(
          Map.of(
              "BACKWARDS COMPATIBILITY?",
              compatible,
              "UPSAMPLING?",
              upsampling,
              "MAX SAMPLES EMG?",
              "17",
              "SENSOR 2 CHANNEL 1 UNITS?",
              "mV"));
      Bench bench =
          Bench.running(Device.TRIGNO.driver(null, null, null), "tcp://127.0.0.1:" + server.port());
      try (bench;
          TrignoServer.Call call = server.accept()) {
        call.send(2);
        bench.awaitPackets(2);
      }
      assertThat(bench.blocks("emg").get(0).stream().rate()).isCloseTo(rate, within(1e-3));
      assertThat(bench.blocks("emg").get(0).stream().unit()).isEqualTo("mV");
      assertThat(bench.blocks("emg-2").get(0).stream().unit()).isEqualTo("V");
    }
  }

  @Test
  void believesTrignosBytesOverItsWordAndReadsItsAnswerToStart() throws Exception {
    try (TrignoServer server = TrignoServer.start()) {
      server.answers.putAll(Map.of("MAX SAMPLES EMG?", "17", "START", "CANNOT COMPLETE"));
      Bench bench =
          Bench.running(Device.TRIGNO.driver(null, null, null), "tcp://127.0.0.1:" + server.port());
      try (bench) {
        try (TrignoServer.Call call = server.accept()) {
          bench.awaitSaid("it answers START with CANNOT COMPLETE");
          assertThat(call.commands().readLine()).isEqualTo("STOP");
        }
        server.answers.put("START", "OK");
        try (TrignoServer.Call call = server.accept()) {
          long began = System.nanoTime();
          assertThatIOException()
              .isThrownBy(
                  () -> {
                    for (int frame = 0; frame < 4000; frame++) {
                      TimeUnit.NANOSECONDS.sleep(began + frame * 13_500_000L - System.nanoTime());
                      call.send(1);
                    }
                  });
        }
        bench.awaitSaid("it sends 1925.9 samples a second, and not the 1259.3");
        try (TrignoServer.Call call = server.accept()) {
          long before = bench.recorder.progress().packets();
          call.send(2);
          bench.awaitPackets(before + 2);
        }
      }
      assertThat(bench.ended).hasSize(2);
      assertThat(bench.blocks("emg"))
          .last()
          .satisfies(block -> assertThat(block.stream().rate()).isCloseTo(1925.926, within(1e-3)));
    }
  }

  @ParameterizedTest
  @CsvSource({"bipolar, 12345678QWERTYUI, montage is bipolar", ", '', give --montage bipolar"})
  void setsTheCytonsMontageAndStoresIt(String montage, String channels, String said)
      throws Exception {
    Emulator.Board board = new Emulator.Board(true);
    try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK)) {
      Bench bench =
          Bench.running(
              Device.DAISY.driver(null, null, null, montage),
              "tcp://127.0.0.1:" + server.getLocalPort());
      try (bench;
          Socket socket = server.accept()) {
        board.serve(socket.getInputStream(), socket.getOutputStream(), 20);
        bench.awaitPackets(5);
      }
      assertThat(board.bipolar).hasToString(channels);
      assertThat(bench.said).anyMatch(line -> line.contains(said));
      assertThat(bench.blocks("emg").get(0).stream().attributes())
          .containsEntry("montage", montage == null ? "common" : montage);
    }
  }

  @Test
  void aSimulatedDeviceWaitsForItsNextAgent() throws Exception {
    int port = freePort();
    try (Link device = new PatientLink(Port.of("listen://:" + port))) {
      for (int agent = 0; agent < 2; agent++) {
        await()
            .atMost(Duration.ofSeconds(30))
            .until(
                () -> {
                  device.write(new byte[] {7});
                  return !device.isConnected();
                });
        try (Socket socket = new Socket(LOOPBACK, port)) {
          await()
              .atMost(Duration.ofSeconds(30))
              .until(
                  () -> {
                    device.write(new byte[] {7});
                    return socket.getInputStream().available() > 0;
                  });
          assertThat(socket.getInputStream().read()).isEqualTo(7);
        }
      }
    }
  }

  private static long present(Bench bench) {
    return bench.blocks("emg").stream()
        .flatMapToDouble(block -> Arrays.stream(block.values()[0]))
        .filter(Double::isFinite)
        .count();
  }
}
