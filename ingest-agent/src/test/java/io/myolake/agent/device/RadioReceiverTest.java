package io.myolake.agent.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.myolake.agent.profile.Profile;
import io.myolake.agent.simulator.Airwaves;
import io.myolake.agent.simulator.Scene;
import io.myolake.schemas.Mark;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class RadioReceiverTest {
  private static Airwaves air(long seed) {
    return new Airwaves(
        Profile.named("beacon", Path.of("")).radio(),
        new Scene(seed, Duration.ofMillis(500), Set.of()),
        seed,
        10);
  }

  @Test
  void eachConnectionIsARecordingWithTheBytesThatWereSent() throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Bench bench =
            Bench.running(
                Device.BEACON.driver(null, null, null),
                "tcp://127.0.0.1:" + server.getLocalPort())) {
      bench.situation.set(Mark.LABEL, "pull");
      for (int connection = 1; connection <= 2; connection++) {
        Airwaves air = air(connection);
        bench.slices.clear();
        try (Socket socket = server.accept()) {
          while (air.hasMore()) {
            // A piece may end within an instant.
            byte[] run = air.next();
            socket.getOutputStream().write(run, 0, 1001);
            socket.getOutputStream().write(run, 1001, run.length - 1001);
          }
        }
        int ended = connection;
        await().atMost(Duration.ofSeconds(30)).until(() -> bench.ended.size() == ended);

        double[] values = bench.values("emg", 0);
        assertThat(values)
            .hasSizeGreaterThanOrEqualTo(77 * 30)
            .containsExactly(
                LongStream.range(0, values.length / 30)
                    .boxed()
                    .flatMapToDouble(
                        packet ->
                            IntStream.of(air.transmitters().get(0).data(packet))
                                .mapToDouble(each -> (byte) each))
                    .toArray());
        assertThat(bench.values("phase", 1)).hasSize(values.length / 30);
        assertThat(bench.blocks("emg").get(1).marks())
            .extracting(Mark::value)
            .containsExactly("pull");
        assertThat(
                Duration.between(
                    bench.ended.get(ended - 1).start(),
                    bench.blocks("phase").get(0).clock().time()))
            .isBetween(Duration.ZERO, Duration.ofMillis(10));
      }
      assertThat(bench.recorder.progress().lostPackets()).isZero();
    }
  }

  @Test
  void datagramsAndProfilesWithoutARadioAreRefused() {
    assertThatThrownBy(() -> Device.BEACON.port("udp://:7400"))
        .hasMessageContaining("needs tcp://HOST:PORT or listen://:PORT");
    assertThatThrownBy(() -> Device.BEACON.driver(null, "myo", null))
        .hasMessageContaining("it has no radio section");
  }
}
