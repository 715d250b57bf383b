package io.myolake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myolake.agent.profile.Profile;
import io.myolake.agent.profile.StreamProfile;
import io.myolake.agent.protocol.Envelope;
import io.myolake.agent.protocol.Readings;
import io.myolake.infra.BrokerSetup;
import io.myolake.infra.EmbeddedKafka;
import io.myolake.settings.Setting;
import io.myolake.settings.Yaml;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The agent as a command, with real processes and the real broker. */
@Tag("slow")
class AgentTest {
  private static final Duration LONG = Duration.ofMinutes(2);
  private static final String GREETING =
      "{name: ramp, streams: [{modality: emg, rate: 1000, channels: 1, bits: 24}]}";

  @TempDir Path folder;
  private final List<Process> processes = new ArrayList<>();
  private Path home;

  /** A broker in a process of its own, on a given port. */
  static final class Broker {
    private Broker() {}

    public static void main(String[] args) throws Exception {
      EmbeddedKafka.start(Path.of(args[0]), BrokerSetup.open(Integer.parseInt(args[1])));
    }
  }

  @BeforeEach
  void nameTheHome() {
    home = folder.resolve("home");
  }

  @AfterEach
  void endProcesses() throws InterruptedException {
    for (Process process : processes) {
      process.destroyForcibly().waitFor();
    }
  }

  private Process own(Process process) {
    processes.add(process);
    return process;
  }

  /** A band whose sample n is n. It runs on whether or not an agent listens. */
  private static void ramp(ServerSocket server) {
    StreamProfile stream = Profile.of(Yaml.parse(GREETING)).streams().get(0);
    long began = System.nanoTime();
    while (!server.isClosed()) {
      try (Socket socket = server.accept()) {
        socket
            .getOutputStream()
            .write(new Envelope(Envelope.GREETING, 0, 1, UTF_8.encode(GREETING)).encode());
        for (long next = (System.nanoTime() - began) / 1_000_000; ; next += 10) {
          Thread.sleep(Math.max(0, next + 10 - (System.nanoTime() - began) / 1_000_000));
          double[][] rows =
              LongStream.range(next, next + 10)
                  .mapToObj(n -> new double[] {n})
                  .toArray(double[][]::new);
          socket
              .getOutputStream()
              .write(
                  new Envelope(
                          Envelope.SAMPLES,
                          0,
                          1,
                          new Readings(0, next, 100 * next, -50, rows).encode(stream))
                      .encode());
        }
      } catch (IOException | InterruptedException e) {
        // The agent has been killed.
      }
    }
  }

  private Setting status() {
    return Setting.of(Yaml.parse(Call.of("agent", "--home", home, "--send", "status").out()));
  }

  private static long accepted(Setting status) {
    Setting emg = status.get("accepted_samples").get("emg");
    return emg.isSet() ? emg.whole(0, Integer.MAX_VALUE) : 0;
  }

  @Test
  void everyAcceptedSampleIsStoredOnceThoughAgentAndBrokerAreKilled() throws Exception {
    Files.writeString(Files.createDirectory(home).resolve("myolake.version"), "1\n");
    int port = Call.freePort();
    Random random = new Random(4);
    Map<String, Long> accepted = new TreeMap<>();
    try (ServerSocket device = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      new Thread(() -> ramp(device)).start();
      Process broker = null;
      for (int round = 0; round < 4; round++) {
        if (broker == null || !broker.isAlive()) {
          broker =
              own(
                  Call.start(
                      Broker.class, folder.resolve("broker.log"), home.resolve("kafka"), port));
        }
        Process agent =
            own(
                Call.start(
                    folder.resolve("agent.log"),
                    "agent",
                    "--home",
                    home,
                    "--device",
                    "open",
                    "--port",
                    "tcp://127.0.0.1:" + device.getLocalPort(),
                    "--subject",
                    "p1",
                    "--kafka",
                    "127.0.0.1:" + port,
                    "--frame",
                    "20ms"));
        // Frames flow all the way, and those of earlier rounds have drained.
        await()
            .atMost(LONG)
            .until(
                this::status,
                status ->
                    accepted(status) > 1000
                        && status.get("waiting_bytes").whole(0, 1 << 30) < 1000);
        if (round % 2 == 1) {
          broker.destroyForcibly().waitFor();
        }
        long goal = accepted(status()) + random.nextInt(1500);
        Setting last =
            await()
                .atMost(LONG)
                .pollInterval(Duration.ofMillis(7))
                .until(this::status, status -> accepted(status) >= goal);
        agent.destroyForcibly().waitFor();
        accepted.put(last.get("recording").text(), accepted(last));
      }
    }

    assertThat(Call.of("agent", "--home", home, "--drain").succeeds().out())
        .contains("Spool       empty");

    List<String> rows =
        Call.sql(
            home,
            "select recording, count(*), count(distinct channels[1]) = count(*) and max(sample) + 1 = count(*) and count(distinct channels[1] - sample) = 1 from samples group by all order by all");
    assertThat(rows)
        .extracting(row -> row.split(",")[0])
        .containsExactlyElementsOf(accepted.keySet());
    assertThat(rows)
        .allSatisfy(
            row ->
                assertThat(Long.parseLong(row.split(",")[1]))
                    .isGreaterThanOrEqualTo(accepted.get(row.split(",")[0])))
        .allMatch(row -> row.endsWith(",true"));
    assertThat(
            Call.sql(
                home,
                "select (select count(*) from totals), (select count(*) from rejects), max(signal_strength), max(loss) from links"))
        .containsExactly("4,0,-50.0,0.0");
  }

  @Test
  void aFileThatIsReplayedOfflineGivesTheFeaturesThatRunGives() throws Exception {
    Path file = Call.recording(folder.resolve("a.csv"), 6000, 1);
    Call.of(
            "agent",
            "--home",
            home,
            "--replay",
            file,
            "--rate",
            1000,
            "--subject",
            "live",
            "--speed",
            20,
            "--frame",
            "10ms",
            "--offline")
        .succeeds();
    Call.of("run", "--home", home, file, "--rate", 1000, "--subject", "file").succeeds();

    Process agent =
        own(
            Call.start(
                folder.resolve("agent.log"),
                "agent",
                "--home",
                home,
                "--replay",
                Call.recording(folder.resolve("b.csv"), 300_000, 2),
                "--rate",
                1000,
                "--subject",
                "steered"));
    await().atMost(LONG).until(() -> accepted(status()) > 0);
    agent.getOutputStream().write("label fist\nevent fell\n".getBytes(UTF_8));
    agent.getOutputStream().flush();
    Call.of("agent", "--home", home, "--send", "position arm up").succeeds();
    long set =
        accepted(
            await().atMost(LONG).until(this::status, status -> status.get("label").is("fist")));
    await().atMost(LONG).until(() -> accepted(status()) > set + 1000);
    agent.destroy();

    assertThat(agent.waitFor()).as(Files.readString(folder.resolve("agent.log"))).isZero();
    String features =
        "select first_sample, label, mav, mnf from features where subject = '%s' order by 1";
    assertThat(Call.sql(home, features.formatted("live")))
        .hasSize(117)
        .isEqualTo(Call.sql(home, features.formatted("file")));
    assertThat(
            Call.sql(
                home,
                "select label, position, (select event from events) from features where subject = 'steered' order by first_sample desc limit 1"))
        .containsExactly("fist,arm up,fell");
  }

  @Test
  void theArchiveIsSmallAndCarriesTheMatrixByItself() throws Exception {
    Path archive = Call.ROOT.resolve("ingest-agent/target/myolake-agent.tar.gz");
    Needs.met(Files.exists(archive), "the archive that mvn package makes");
    assertThat(Files.size(archive)).isLessThan(40_000_000);
    assertThat(
            own(new ProcessBuilder("tar", "xzf", archive.toString())
                    .directory(folder.toFile())
                    .start())
                .waitFor())
        .isZero();
    int port = Call.freePort();
    Path log = folder.resolve("agent.log");
    Process agent =
        own(
            new ProcessBuilder(
                    folder.resolve("myolake-agent/bin/myolake-agent").toString(),
                    "--home",
                    home.toString(),
                    "--device",
                    "open",
                    "--port",
                    "tcp://127.0.0.1:" + port,
                    "--subject",
                    "p1",
                    "--offline")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start());

    Call.of("simulate", "--profile", "matrix", "--length", "2s", "--to", "listen://:" + port)
        .succeeds();
    await().atMost(LONG).until(() -> accepted(status()) == 4000);
    Call.of("agent", "--home", home, "--send", "stop").succeeds();

    assertThat(agent.waitFor()).isZero();
    assertThat(log)
        .content()
        .contains(
            "4,000 of emg, 40 of fmg, 800 of mmg, 100 of orientation, 50 of pressure, 2 of temperature",
            " 0 lost");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--subject p | Give one of --device, --replay, --drain, --send and --list",
        "--device cyton --port x | Missing --subject",
        "--device cytn --subject p | did you mean \"cyton\"?",
        "--device myo --subject p | Missing --port",
        "--device text --port x --subject p | Missing --profile",
        "--device trigno --port udp://:1 --subject p | this device needs tcp://HOST:PORT",
        "--device open --port ftp://x --subject p | Invalid port \"ftp://x\"",
        "--device open --port x --subject p --rate 5 | Invalid --rate: it is for files",
        "--device open --port x --subject p --frame 2s | so that a power cut costs less than a second",
        "--device open --port x --subject p --calibrate | Missing --gestures",
        "--drain --kafka nowhere | write HOST:PORT"
      })
  void aWrongCallSaysWhatToChangeAndMakesNothing(String flags, String message) {
    Call call =
        Call.of(
            Stream.concat(Stream.of("agent", "--home", home), Stream.of(flags.split(" ")))
                .toArray());

    assertThat(call.status()).isEqualTo(2);
    assertThat(call.err()).contains(message);
    assertThat(home).doesNotExist();
  }
}
