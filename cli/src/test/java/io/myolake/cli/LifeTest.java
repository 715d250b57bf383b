package io.myolake.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myolake.agent.kafka.FrameSender;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Exports that read back, and a withdrawal from a pipeline that is up. */
@Tag("slow")
@Timeout(300)
class LifeTest {
  private static final Duration LONG = Duration.ofMinutes(2);

  @TempDir Path folder;

  /** Floats with a gap and odd names, counts, and a device with several streams. */
  private Path manifest() throws IOException {
    Random random = new Random(1);
    List<String> labels = List.of("=1+1", "\"say \"\"a\"\"\"", "", "n/a", "é/..");
    Files.write(
        folder.resolve("floats.csv"),
        Stream.concat(
                Stream.of("left arm,a very long channel name,label,position"),
                IntStream.range(0, 3001)
                    .mapToObj(
                        i ->
                            (i > 700 && i < 710 ? "" : 1e-5 * random.nextGaussian())
                                + ","
                                + random.nextGaussian()
                                + ","
                                + labels.get(i / 300 % 5)
                                + ",p"
                                + i / 1000))
            .toList());
    Call.recording(folder.resolve("counts.csv"), 3000, 1);
    Call.of("simulate", folder.resolve("band"), "--profile", "myo", "--length", "8s").succeeds();
    return Files.writeString(
        folder.resolve("m.csv"),
        """
        file,subject,session,rate,start,profile
        floats.csv,O'Neil/1,day 1,1259.259,2026-03-01T10:00:00.123456Z,
        counts.csv,ONeil1,day 1,1000,,
        band/recording,s1,1,,2026-03-01T10:00:00Z,myo
        """);
  }

  @Test
  void aBidsExportReadsBackWithTheSameSamplesGapsLabelsAndNames() throws IOException {
    Path home = folder.resolve("home");
    Call.of("run", "--manifest", manifest(), "--home", home).succeeds();
    for (String name : List.of("<", ">=")) {
      Call.of(
              "dataset",
              "create",
              name,
              "--where",
              "len(mav) " + name + " 8",
              "--split",
              "none",
              "--drop",
              "none",
              "--home",
              home)
          .succeeds();
      Call.of(
              "dataset",
              "export",
              name,
              "--format",
              "bids",
              "--out",
              folder.resolve("bids/" + name.length()),
              "--home",
              home)
          .succeeds();
    }

    Call.of(
            "run",
            folder.resolve("bids/1"),
            folder.resolve("bids/2"),
            "--home",
            folder.resolve("back"))
        .succeeds();

    for (String query :
        List.of(
            "select subject, session, stream, count(*), sum(hash(sample, label, position, channels, if(subject = 'ONeil1', null, time))) from samples group by all order by all",
            "select subject, parse_filename(split_part(recording, '#', 1)), stream, modality, layout, rate, unit, channels from streams order by all",
            "select subject, count(*), sum(hash(first_sample, label, mav, mnf)) from features where stream = 'emg' group by all order by all")) {
      assertThat(Call.sql(folder.resolve("back"), query))
          .hasSizeGreaterThan(2)
          .isEqualTo(Call.sql(home, query));
    }
    assertThat(folder.resolve("bids/1/sourcedata").toFile().list())
        .containsExactly("sub-ONeil1_ses-day1_task-myolake_run-1_emg.f64.gz");
    // Without Myolake's own notes, as another program reads it.
    Files.delete(
        folder.resolve(
            "bids/1/sub-ONeil1x2/ses-day1/emg/sub-ONeil1x2_ses-day1_task-myolake_run-1_emg.json"));
    assertThat(
            Call.of(
                    "inspect",
                    folder.resolve(
                        "bids/1/sub-ONeil1x2/ses-day1/emg/sub-ONeil1x2_ses-day1_task-myolake_run-1_emg.bdf"),
                    "--format",
                    "json")
                .succeeds()
                .out())
        .contains("\"rate\":1000", "\"samples\":3000", "\"first\":[185");
  }

  @Test
  void aWithdrawalBesideUpLeavesNoTraceAndRefusesLaterFrames() throws Exception {
    Path home = folder.resolve("home");
    Path file = Call.recording(folder.resolve("a.csv"), 4000, 1);
    int port = Call.freePort();
    Files.writeString(
        Files.createDirectory(home).resolve("settings.yaml"), "flink: {checkpoint-every: 2s}");
    Path log = folder.resolve("up.log");
    Process up =
        Call.start(log, "up", "--home", home, "--kafka-port", port, "--maintain-every", "3s");
    try {
      await().atMost(LONG).until(() -> Files.readString(log).contains("Up: "));
      send(file, port, "stays", "first");
      send(file, port, "leaves", "TRACE1");
      Call.patiently()
          .until(() -> Call.sql(home, "select count(*) from totals").equals(List.of("2")));
      Call.of("dataset", "create", "d", "--split", "none", "--home", home).succeeds();
      Call.of("train", "d", "--promote", "--home", home).succeeds();
      Call.of("train", "d", "--pooled", "--name", "all", "--home", home).succeeds();
      send(file, port, "leaves", "TRACE2");
      send(file, port, "stays", "second");

      assertThat(Call.of("withdraw", "leaves", "--yes", "--home", home).succeeds().out())
          .contains("The pooled model \"all\", version 1", "Withdrawn at");
      assertThat(Files.readString(log)).doesNotContain("Paused");

      assertThat(
              Call.sql(
                  home,
                  "select distinct subject from read_parquet('"
                      + home
                      + "/**/*.parquet', union_by_name = true) where recording is not null or model is not null and subject is not null"))
          .containsExactly("stays");
      try (Stream<Path> paths = Files.walk(home)) {
        assertThat(
                paths
                    .filter(
                        path ->
                            path.toString().matches(".*/(kafka|state)/.*")
                                && Files.isRegularFile(path))
                    .filter(LifeTest::hasTrace))
            .isEmpty();
      }
      sendAsAReleasedAgent(port, "leaves", "TRACE3");
      send(file, port, "stays", "third");
      Call.patiently()
          .until(
              () ->
                  Call.sql(home, "select count(*), (select count(*) from rejects) > 0 from totals")
                      .equals(List.of("3,true")));
      Call.patiently()
          .until(
              () ->
                  Call.sql(
                          home,
                          "select count(*) from glob('"
                              + home
                              + "/lake/warehouse/myolake/frames/data/*/*')")
                      .equals(List.of("1")));
      up.destroy();
      assertThat(up.waitFor()).as(Files.readString(log)).isZero();
    } finally {
      up.destroyForcibly().waitFor();
    }

    assertThat(
            Call.sql(
                home, "select subject, session, count(*) from samples group by all order by all"))
        .containsExactly("stays,first,4000", "stays,second,4000", "stays,third,4000");
    assertThat(Call.sql(home, "select distinct subject, octet_length(bytes), reason from rejects"))
        .containsExactly(",0,\"Its subject has been withdrawn, so nothing of it is kept\"");
    assertThat(Call.of("run", file, "--rate", 1000, "--subject", "leaves", "--home", home).err())
        .contains("its subject has been withdrawn");
    assertThat(
            Call.of(
                    "agent",
                    "--replay",
                    file,
                    "--rate",
                    1000,
                    "--subject",
                    "leaves",
                    "--home",
                    home)
                .err())
        .contains("who has been withdrawn");
    assertThat(Call.of("dataset", "show", "d", "--home", home).err())
        .contains("has lost 1 subject to withdrawal");
  }

  private static boolean hasTrace(Path file) {
    try {
      String text = Files.readString(file, ISO_8859_1);
      return text.contains("TRACE") || text.contains("default/leaves");
    } catch (IOException e) {
      // The pipeline is starting again, and has removed it.
      return false;
    }
  }

  private static void awaitBroker(int port) {
    await()
        .atMost(LONG)
        .ignoreExceptions()
        .until(
            () -> {
              new Socket(InetAddress.getLoopbackAddress(), port).close();
              return true;
            });
  }

  private void send(Path file, int port, String subject, String session) {
    awaitBroker(port);
    assertThat(
            Call.of(
                    "agent",
                    "--home",
                    folder.resolve("edge"),
                    "--replay",
                    file,
                    "--rate",
                    1000,
                    "--speed",
                    100,
                    "--subject",
                    subject,
                    "--session",
                    session,
                    "--kafka",
                    "127.0.0.1:" + port)
                .succeeds()
                .out())
        .contains("Spool       empty");
  }

  /** One that does not hear of withdrawals. */
  private static void sendAsAReleasedAgent(int port, String subject, String session)
      throws IOException {
    awaitBroker(port);
    try (FrameSender sender = new FrameSender(Map.of("bootstrap.servers", "127.0.0.1:" + port))) {
      sender.send(
          new Frame(
              Recording.of(new RecordingId("default", subject, session, "r"), Instant.EPOCH),
              1,
              0,
              true,
              List.of(),
              List.of()));
      sender.flush();
    }
  }
}
