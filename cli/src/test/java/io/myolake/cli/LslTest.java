package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myolake.runtime.internal.LslRelay;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Lab Streaming Layer in both directions, against the real liblsl. */
@Tag("slow")
@Timeout(180)
class LslTest {
  @TempDir Path folder;

  /** Below the ports that the system hands out, so that no other test's socket is asked. */
  private final int port = 20_000 + 64 * (int) (ProcessHandle.current().pid() % 100);

  private Process peer(String role, String... names) throws IOException {
    List<String> words =
        new ArrayList<>(
            List.of(
                Needs.program("myolake-python").toString(),
                Call.ROOT.resolve("cli/src/test/resources/io/myolake/cli/lsl_peer.py").toString(),
                role,
                String.valueOf(port)));
    words.addAll(List.of(names));
    return new ProcessBuilder(words)
        .directory(folder.toFile())
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }

  @Test
  void anOutletThatRestartsLeavesAGapAndItsMarkersFallOnTheirSamples() throws Exception {
    Path home = folder.resolve("home");
    Process amplifier = peer("send");
    List<Double> starts;
    try (BufferedReader said = amplifier.inputReader()) {
      assertThat(said.readLine()).isEqualTo("ready");
      assertThat(
              Call.of("agent", "--list", "--device", "lsl", "--lsl-hosts", ":" + port)
                  .succeeds()
                  .out())
          .contains("brain: EEG, 1 × float32 at 100 Hz", "cues: Markers");
      try (Daemon agent =
          new Daemon(
              folder,
              "agent",
              "--device",
              "lsl",
              "--lsl-hosts",
              ":" + port,
              "--markers",
              "labels",
              "--subject",
              "p1",
              "--offline",
              "--home",
              home)) {
        starts = said.lines().map(Double::valueOf).toList();
        assertThat(amplifier.waitFor()).isZero();
        Call.of("agent", "--send", "stop", "--home", home).succeeds();
        agent.saying("Recording ");
        await()
            .atMost(Duration.ofSeconds(60))
            .until(() -> Call.of("agent", "--drain", "--home", home).status() == 0);
      }
    } finally {
      amplifier.destroyForcibly();
    }

    assertThat(
            Call.sql(
                home,
                "select stream, rate, array_to_string(channels, ' ') from streams order by 1"))
        .containsExactly("accel,500.0,Acc X", "emg,500.0,biceps triceps");
    String emg = " from samples where stream = 'emg' and channels[1] is not null";
    assertThat(Call.sql(home, "select list(channels[1]::int order by sample) = range(2000)" + emg))
        .containsExactly("true");
    assertThat(
            Double.parseDouble(
                Call.sql(
                        home,
                        "select max(epoch(time)) filter (channels[1] = 1000) - min(epoch(time))"
                            + emg)
                    .get(0)))
        .isCloseTo(starts.get(1) - starts.get(0), within(0.01));
    assertThat(Call.sql(home, "select count(*) from gaps where stream = 'emg'"))
        .containsExactly("1");
    // A marker that a busy computer hands on late cannot change a frame that has gone.
    assertThat(
            Call.sql(
                home,
                "select label, min(channels[1]) % 1000 between 498 and 700"
                    + emg
                    + " and label is not null group by label order by label"))
        .containsExactly("grip 0,true", "grip 1,true");
  }

  @Test
  void liblslReadsFeaturesAndPredictions() throws Exception {
    try (LslRelay relay = new LslRelay(":" + port, line -> {})) {
      Process reader = peer("receive", "p<1/emg/features", "p<1/hand", "p<1/force");
      try {
        while (!reader.waitFor(50, TimeUnit.MILLISECONDS)) {
          relay.accept(
              List.of(
                  """
              {"subject": "p<1", "stream": "emg", "end_time": "%s", "features": {"mav": [1.5, 2], "zc": [3, 4]}, "corrected": {},
               "predictions": [{"name": "hand", "class": "fäust", "values": {}}, {"name": "force", "class": null, "values": {"grip": 7.25}}]}"""
                      .formatted(Instant.now().minusSeconds(100))));
        }
        List<JsonNode> read =
            new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(reader.getInputStream())
                .readAll();
        assertThat(read)
            .extracting(each -> each.get("values").toString())
            .containsExactly("[1.5,2.0,3.0,4.0]", "[\"fäust\"]", "[7.25]");
        assertThat(read.get(0).get("xml").asText()).contains("<label>zc_2</label>");
        assertThat(read.get(0).get("age").asDouble()).isBetween(99.9, 130.0);
      } finally {
        reader.destroyForcibly();
      }
    }
  }
}
