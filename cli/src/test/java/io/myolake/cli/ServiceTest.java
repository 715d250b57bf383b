package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myolake.agent.kafka.FrameSender;
import io.myolake.infra.Backlog;
import io.myolake.infra.internal.WithdrawalNotices;
import io.myolake.lakehouse.Subject;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.ServiceNotice;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.FrameSignature;
import io.myolake.settings.Clients;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * One service with a broker that asks for a login, as its agents, its monitors and its owner meet
 * it.
 */
@Tag("slow")
@Timeout(300)
class ServiceTest {
  private static final String TOKEN = "a-token-of-some-length";

  @TempDir static Path folder;
  private static Path home;
  private static Daemon up;
  private static String url;
  private static String servers;

  @BeforeAll
  static void start() throws IOException {
    home = Files.createDirectories(folder.resolve("home"));
    servers = "127.0.0.1:" + Call.freePort();
    Files.writeString(
        home.resolve("settings.yaml"),
        "{broker: {login: password, listen: '%s'}, http: {listen: '127.0.0.1:0', token: %s}, flink: {checkpoint-every: 1s}, alerts: {silence: 7s}}"
            .formatted(servers, TOKEN));
    up = new Daemon(folder, "up", "--home", home).saying("Up: ");
    url = up.found("ask (\\S+)/health");
  }

  @AfterAll
  static void stop() throws Exception {
    try (Daemon service = up) {
      String own =
          Files.readString(home.resolve("service"))
              .replaceFirst("(?s).*password\\\\=\"(\\w+)\".*", "$1");
      service.stop();
      assertThat(own).hasSize(48);
      assertThat(service.said() + Files.readString(home.resolve("myolake.log")))
          .doesNotContain(TOKEN, own);
      Call down = Call.of("status", "--home", home);
      assertThat(down.status()).isEqualTo(1);
      assertThat(down.out()).contains("CRITICAL     down: ");
    }
  }

  private static Path enrol(String agent, String study) {
    Path file = folder.resolve(agent + ".yaml");
    Call.of("enrol", agent, "--study", study, "--out", file, "--home", home).succeeds();
    return file;
  }

  private static Map<String, String> client(Path credential) throws IOException {
    Map<String, String> kafka =
        new HashMap<>(Clients.kafka(Settings.load(credential, folder, Map.of())));
    kafka.put("max.block.ms", "3000");
    return kafka;
  }

  private static void send(FrameSender sender, String study, String name) throws IOException {
    sender.send(
        new Frame(
            Recording.of(new RecordingId(study, "p", "1", name), Instant.EPOCH),
            1,
            0,
            true,
            List.of(),
            List.of()));
    sender.flush();
  }

  private static void send(Map<String, String> kafka, String study, String name)
      throws IOException {
    try (FrameSender sender = new FrameSender(kafka)) {
      send(sender, study, name);
    }
  }

  private static HttpResponse<String> get(String route, String token) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create(url + route))
                .header("Authorization", "Bearer " + token)
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }

  private static JsonNode status() throws IOException {
    return new ObjectMapper()
        .readTree(Call.of("status", "--format", "json", "--home", home).succeeds().out());
  }

  @Test
  void onlyAValidCredentialOfTheStudyCanWrite() throws Exception {
    Path credential = enrol("band-1", "one");
    Map<String, String> valid = client(credential);
    Map<String, String> others = client(enrol("band-2", "two"));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(credential)))
        .isEqualTo("rw-------");
    assertThat(Call.of("enrol", "band-1", "--study", "two", "--home", home).err())
        .contains("Revoke it first");

    assertThatThrownBy(
            () ->
                send(
                    Map.of("bootstrap.servers", servers, "max.block.ms", "2000"), "one", "missing"))
        .hasMessageContaining("not present in metadata");
    Map<String, String> wrong = new HashMap<>(valid);
    wrong.compute("sasl.jaas.config", (key, login) -> login.replace("password=\"", "password=\"x"));
    assertThatThrownBy(() -> send(wrong, "one", "wrong"))
        .hasRootCauseInstanceOf(AuthenticationException.class);
    assertThatThrownBy(() -> send(others, "one", "foreign")).hasMessageContaining("Not authorized");
    try (var reader =
        new KafkaConsumer<>(
            new HashMap<String, Object>(valid),
            new StringDeserializer(),
            new StringDeserializer())) {
      TopicPartition partition = new TopicPartition(Topics.frames("one"), 0);
      reader.assign(List.of(partition));
      reader.seek(partition, 0);
      assertThatThrownBy(() -> reader.poll(Duration.ofSeconds(30)))
          .hasMessageContaining("Not authorized");
    }
    try (var producer =
        new KafkaProducer<>(
            new HashMap<String, Object>(others),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      Frame claim =
          new Frame(
              Recording.of(new RecordingId("one", "p", "1", "claim"), Instant.EPOCH),
              1,
              0,
              true,
              List.of(),
              List.of());
      producer.send(new ProducerRecord<>(Topics.frames("two"), FrameCodec.encode(claim))).get();
    }
    try (FrameSender open = new FrameSender(valid)) {
      send(open, "one", "valid");
      Call.of("revoke", "band-1", "--home", home).succeeds();
      assertThatThrownBy(() -> send(open, "one", "still connected"))
          .hasMessageContaining("Not authorized");
    }
    assertThatThrownBy(() -> send(valid, "one", "revoked"))
        .hasRootCauseInstanceOf(AuthenticationException.class);

    assertThat(Call.of("enrol", "--home", home).succeeds().out())
        .contains("band-2")
        .doesNotContain("band-1");
    Call.patiently()
        .untilAsserted(
            () -> {
              assertThat(Call.sql(home, "select recording from frames where study = 'one'"))
                  .containsExactly("valid");
              assertThat(Call.sql(home, "select reason from rejects where recording = 'claim'"))
                  .containsExactly(
                      "Invalid topic: frames of this study belong in myolake.frames.one");
            });
  }

  @Test
  void onlyABoundCredentialOrTheHomeWritesAsABoundSubject() throws Exception {
    Map<String, String> unbound = client(enrol("band-5", "bound"));
    Path credential = folder.resolve("band-6.yaml");
    Call.of(
            "enrol",
            "band-6",
            "--study",
            "bound",
            "--subject",
            "p",
            "--out",
            credential,
            "--home",
            home)
        .succeeds();
    Map<String, String> forged = new HashMap<>(unbound);
    forged.put(
        FrameSignature.KEYS,
        FrameSignature.spell(Map.of(new Subject("bound", "p").key(), new byte[32])));
    // Once this is stored, the job has looked at the bindings.
    Call.of(
            "run",
            Call.recording(folder.resolve("bound.csv"), 500, 6),
            "--rate",
            1000,
            "--study",
            "bound",
            "--subject",
            "p",
            "--recording",
            "file",
            "--home",
            home)
        .succeeds();
    send(unbound, "bound", "unsigned");
    send(forged, "bound", "forged");
    send(client(credential), "bound", "signed");
    Call.patiently()
        .untilAsserted(
            () ->
                assertThat(
                        Call.sql(
                            home, "select recording from frames where study = 'bound' order by 1"))
                    .containsExactly("file", "signed"));
    assertThat(
            Call.sql(
                home,
                "select recording, reason[:7], octet_length(bytes) > 0 from rejects where study = 'bound' order by 1"))
        .containsExactly("forged,Invalid,true", "unsigned,Missing,true");
    assertThat(
            Call.of(
                    "agent",
                    "--replay",
                    folder.resolve("bound.csv"),
                    "--rate",
                    1000,
                    "--study",
                    "bound",
                    "--subject",
                    "q",
                    "--settings",
                    credential,
                    "--home",
                    folder.resolve("other"))
                .err())
        .contains("bound to others");
    assertThat(Call.of("enrol", "--home", home).out()).containsPattern("band-6 +p");
  }

  @Nested
  class Mending extends MendingBesideUp {
    Mending() throws IOException {
      super(folder, home, client(enrol("band-7", "mend")));
    }
  }

  @Test
  void showsADeviceAndItsWindowsLiveAndKeepsCredentialsThroughAWithdrawal() throws Exception {
    Path credential = enrol("band-3", "live");
    Path file = Call.recording(folder.resolve("long.csv"), 120_000, 1);
    String subject = "p \"1\"";
    Object[] agent = {
      "agent",
      "--replay",
      file,
      "--rate",
      1000,
      "--study",
      "live",
      "--subject",
      subject,
      "--settings",
      credential,
      "--home",
      folder.resolve("edge")
    };
    try (Daemon recording = new Daemon(folder, agent)) {
      recording.saying("Recording ");
      Call.patiently().until(() -> status().at("/devices/0/state").asText().equals("recording"));
      JsonNode window = firstLiveWindow();
      assertThat(window.get("subject").asText()).isEqualTo(subject);
      Call.patiently()
          .untilAsserted(
              () ->
                  assertThat(
                          Call.sql(
                              home,
                              "select mav[1] = %s::float from features where study = 'live' and first_sample = %s"
                                  .formatted(
                                      window.at("/features/mav/0"), window.get("first_sample"))))
                      .containsExactly("true"));
    }
    Call.patiently().until(() -> status().get("alerts").toString().contains("device-silent"));
    assertThat(Call.of("status", "--strict", "--home", home).status()).isEqualTo(1);
    assertThat(get("/health", "").statusCode()).isEqualTo(200);
    assertThat(get("/metrics", "another").statusCode()).isEqualTo(401);
    assertThat(get("/metrics", TOKEN).body())
        .contains(
            "myolake_job_running 1\n",
            "myolake_alert{name=\"device-silent\",level=\"warning\"} 1\n",
            "myolake_device_loss_ratio{study=\"live\",subject=\"p \\\"1\\\"\"");

    // Files go through the running service.
    Call.of(
            "run",
            Call.recording(folder.resolve("short.csv"), 1000, 2),
            "--rate",
            1000,
            "--subject",
            "leaves",
            "--home",
            home)
        .succeeds();
    withdrawBesideAnAgentAndARun();
    // The killed agent's last report is all that tells how many frames it has sent.
    assertThat(Call.of("verify", "--study", "live", "--home", home).out())
        .contains("against 1 report of agents");
    assertThat(status().get("alerts").toString()).contains("device-silent");
    Call.of("agent", "--drain", "--settings", credential, "--home", folder.resolve("edge"))
        .succeeds();
    Call.patiently()
        .until(
            () ->
                status().at("/devices/0/state").asText().equals("ended")
                    && status().get("lag_messages").asInt() == 0);
    assertThat(Call.of("verify", "--study", "live", "--home", home).succeeds().out())
        .contains("of 1 recording against 1 report of agents: nothing is missing");
  }

  /** The agent's credential may only write, as those of release 0.1.0. */
  @Test
  void promtoolAcceptsTheMetrics() throws Exception {
    Process promtool =
        new ProcessBuilder(Needs.program("promtool").toString(), "check", "metrics")
            .redirectInput(
                Files.writeString(folder.resolve("metrics.txt"), get("/metrics", TOKEN).body())
                    .toFile())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(promtool.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .isEmpty();
    assertThat(promtool.waitFor()).isZero();
  }

  private static void withdrawBesideAnAgentAndARun() throws Exception {
    Path credential = enrol("band-4", "default");
    try (Admin admin =
        Admin.create(
            new HashMap<String, Object>(
                ServiceNotice.find(new HomeFolder(home, Settings.NONE)).orElseThrow().kafka()))) {
      assertThat(
              admin
                  .deleteAcls(
                      List.of(
                          WithdrawalNotices.right("User:myolake-agent-band-4", "default")
                              .toFilter()))
                  .all()
                  .get())
          .hasSize(1);
    }
    Path file = Call.recording(folder.resolve("hour.csv"), 600_000, 3);
    try (Daemon agent =
        new Daemon(
            folder,
            "agent",
            "--replay",
            file,
            "--rate",
            1000,
            "--subject",
            "leaves",
            "--settings",
            credential,
            "--home",
            folder.resolve("leaving"))) {
      agent.saying("Recording ");
      CompletableFuture<Call> run =
          CompletableFuture.supplyAsync(
              () -> Call.of("run", file, "--rate", 1000, "--subject", "stays", "--home", home));
      await()
          .atMost(Daemon.PATIENCE)
          .pollInterval(Duration.ofMillis(10))
          .until(ServiceTest::aRunWaitsForTheJob);
      Call.of("withdraw", "leaves", "--yes", "--home", home).succeeds();

      assertThat(run.get(2, TimeUnit.MINUTES).succeeds().out())
          .contains("1 stored", "Samples     600,000");
      agent.saying("subject \"leaves\", who has been withdrawn");
      assertThat(agent.exitCode()).isEqualTo(2);
    }
    assertThat(Call.sql(home, "select count(*) from frames where subject = 'leaves'"))
        .containsExactly("0");
  }

  private static boolean aRunWaitsForTheJob() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(call -> call.getClassName().equals(Backlog.class.getName()));
  }

  private static JsonNode firstLiveWindow() throws Exception {
    Map<String, Object> own =
        new HashMap<>(
            ServiceNotice.find(new HomeFolder(home, Settings.NONE)).orElseThrow().kafka());
    own.put("auto.offset.reset", "earliest");
    try (var consumer =
        new KafkaConsumer<>(own, new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(
          IntStream.range(0, 4)
              .mapToObj(number -> new TopicPartition(Topics.live("live"), number))
              .toList());
      return new ObjectMapper().readTree(consumer.poll(Daemon.PATIENCE).iterator().next().value());
    }
  }
}
