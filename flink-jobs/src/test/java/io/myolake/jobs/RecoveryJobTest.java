package io.myolake.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.myolake.infra.Launch;
import io.myolake.infra.RunningJob;
import io.myolake.infra.StateFolder;
import io.myolake.jobs.internal.TopicGuard;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.Manifests;
import io.myolake.lakehouse.internal.storage.Spares;
import io.myolake.lakehouse.write.Progress;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Topics;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.iceberg.Table;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The job without its state, with old state, and with a Kafka that has lost messages. */
@Tag("slow")
@Timeout(240)
class RecoveryJobTest {
  @TempDir static Path folder;
  private static Rig rig;

  @BeforeAll
  static void runUndisturbed() throws Exception {
    rig = new Rig(folder);
    rig.send(frames("plain"));
    rig.run(1);
  }

  @AfterAll
  static void stop() throws IOException {
    rig.close();
  }

  /** Two days with a turned band, so that the second one's rows depend on the first. */
  private static List<Frame> frames(String subject) throws IOException {
    return Stream.concat(Days.of(subject, 1, 0).stream(), Days.of(subject, 2, 100).stream())
        .toList();
  }

  private static void assertUndisturbed(String subject) throws Exception {
    for (String table :
        List.of(
            "samples",
            "features",
            "corrections",
            "recordings",
            "totals",
            "quality",
            "contractions")) {
      String digest =
          "select count(*), bit_xor(hash(regexp_replace(t::varchar, '[0-9a-f]{16}', '', 'g'))) from (select * exclude (subject) from "
              + table
              + " where subject = '%s') t";
      assertThat(rig.query(digest.formatted(subject)))
          .as(table)
          .isEqualTo(rig.query(digest.formatted("plain")));
    }
  }

  private static void run(int parallelism, Recipe recipe, String from, Map<String, String> options)
      throws IOException {
    RunningJob job = rig.start(parallelism, recipe, from, 1, options);
    rig.drain(job);
    assertThat(job.failures()).isEmpty();
    job.stop();
  }

  @Test
  void othersGoOnWhileASubjectsStateIsMadeAnew() throws Exception {
    List<Frame> frames = frames("slow");
    int cut = frames.size() * 3 / 4;
    rig.send(frames.subList(0, cut));
    rig.run(1);
    // Whoever looks for the subject's frames now waits at a pipe, in place of a manifest's spare.
    Path spare;
    try (Lake lake = Lake.open(rig.lake())) {
      spare =
          Spares.of(
                  Path.of(
                      Manifests.current(lake.table(LakeTable.FRAMES))
                          .get(0)
                          .path()
                          .replaceFirst("^file:", "")))
              .orElseThrow();
    }
    Files.delete(spare);
    assumeTrue(
        new ProcessBuilder("mkfifo", spare.toString()).start().waitFor() == 0, "needs mkfifo");
    rig.send(frames.subList(cut, frames.size()));
    RunningJob job =
        rig.start(
            1,
            Recipe.defaults(),
            Launch.FROM_LAKE,
            1,
            Map.of("execution.checkpointing.interval", "300 ms"));
    try (OutputStream held = Files.newOutputStream(spare);
        Admin admin = rig.admin()) {
      Files.delete(spare);
      // Longer than a checkpoint waits for it.
      Thread.sleep(3000);
      rig.send(
          frames("other").stream()
              .map(
                  frame ->
                      new Frame(
                          frame.recording().withContent(null),
                          frame.series(),
                          frame.sequence(),
                          frame.last(),
                          frame.blocks(),
                          frame.rejects()))
              .toList());
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> admin.listTopics().names().get().contains(Topics.live("s")));
      held.flush();
    }
    rig.drain(job);

    assertThat(job.failures()).isEmpty();
    job.stop();
    assertUndisturbed("slow");
    assertThat(rig.query("select count(*) from features where subject = 'other'"))
        .isEqualTo(rig.query("select count(*) from features where subject = 'plain'"));
  }

  @Test
  void makesItsStateAnewFromTheFramesTable() throws Exception {
    List<Frame> frames = frames("anew");
    int cut = frames.size() * 3 / 4;
    rig.send(frames.subList(0, cut));
    rig.run(2);
    rig.trim();

    rig.send(frames.subList(cut - 5, frames.size()));
    // The open recording keeps its recipe, though only the lake still knows it.
    run(
        3,
        Recipe.of(null, Map.of("window", "100ms")),
        Launch.FROM_LAKE,
        Map.of("state.backend.type", "rocksdb"));

    assertUndisturbed("anew");
    assertThat(
            rig.query(
                "select count(*) from features where subject = 'anew' and mav != mav_corrected"))
        .isNotEqualTo(List.of("[0]"));
  }

  @Test
  void catchesUpFromAnOlderSavepointWhoseMessagesAreGone() throws Exception {
    List<Frame> frames = frames("older");
    int third = frames.size() / 3;
    rig.send(frames.subList(0, third));
    rig.run(1);
    Path backup = Files.createDirectories(folder.resolve("backup"));
    try (Stream<Path> files = Files.walk(rig.state())) {
      for (Path file :
          files
              .filter(each -> each.getParent().getFileName().toString().startsWith("savepoint-"))
              .toList()) {
        Files.copy(file, backup.resolve(file.getFileName()));
      }
    }
    rig.send(frames.subList(third, 2 * third));
    rig.run(2);
    rig.trim();

    rig.send(frames.subList(2 * third, frames.size()));
    run(4, Recipe.defaults(), backup.toString(), Map.of());

    assertUndisturbed("older");
    assertThat(rig.query("select count(*) from rejects where study = 's'")).containsExactly("[0]");
  }

  @Test
  void stopsWithASavepointWhileItHasABacklog() throws Exception {
    // One reader is held up by the subject's operator, and the other has nothing to read.
    rig.send(
        IntStream.range(0, 12)
            .boxed()
            .flatMap(day -> Study.backlog("busy", "day" + day).stream())
            .toList());
    RunningJob job =
        rig.start(
            2,
            Recipe.of(null, Map.of("step", "2ms")),
            null,
            1,
            Map.of("restart-strategy.type", "none", "execution.checkpointing.interval", "100 ms"));
    String frames =
        "select count(*), count(distinct (recording, sequence)) from frames where study = 'busy'";
    await().atMost(Duration.ofMinutes(1)).until(() -> !rig.query(frames).equals(List.of("[0, 0]")));
    job.stop();
    assertThat(new StateFolder(rig.state()).wasInterrupted()).isFalse();

    rig.run(1);
    assertThat(rig.query(frames)).containsExactly("[1200, 1200]");
  }

  @Test
  void reportsMessagesThatKafkaHasDeletedUnreadAndGoesOn() throws Exception {
    List<Frame> frames = Study.recording("gone", "a", 300);
    rig.send(frames.subList(0, 2));
    rig.run(1);
    rig.send(frames.subList(2, 5));
    try (Admin admin = rig.admin()) {
      for (int number = 0; number < 4; number++) {
        admin
            .deleteRecords(
                Map.of(
                    new TopicPartition(Topics.frames("gone"), number),
                    RecordsToDelete.beforeOffset(-1)))
            .all()
            .get();
      }
    }
    rig.send(frames.subList(5, frames.size()));
    rig.run(1);

    assertThat(
            rig.query("select split_part(place, '@', 2), reason from rejects where study = 'gone'"))
        .containsExactly(
            "[5, Kafka has deleted 3 messages before this one, which the job had not read]");
    assertThat(
            rig.query("select list(sequence order by sequence) from frames where study = 'gone'"))
        .containsExactly("[[0, 1, 5, 6, 7, 8, 9]]");
  }

  /** They hold no ids, and have only the time of their last commit to go by. */
  private static void assertReleasedTablesNoticeToo(Rig other) throws Exception {
    try (Lake lake = Lake.open(other.lake())) {
      Table totals = lake.table(LakeTable.TOTALS);
      String id = "myolake.topic-id." + other.cluster() + "." + Topics.frames("s");
      String recorded = totals.properties().get(id);
      totals
          .updateProperties()
          .remove(id)
          .set("myolake.committed", Instant.now().minusSeconds(3600).toString())
          .commit();
      try (TopicGuard guard = new TopicGuard(other.kafka(), other.cluster(), lake)) {
        assertThatThrownBy(() -> guard.begin(lake)).hasMessageContaining("Raise kafka.generation");
      }
      lake.table(LakeTable.TOTALS).updateProperties().set(id, recorded).commit();
    }
  }

  @Test
  void aTopicThatIsMadeAnewUnderTheRunningJobStopsItAndIsNotTrimmed(@TempDir Path own)
      throws Exception {
    try (Rig other = new Rig(own)) {
      List<Frame> frames = Study.recording("s", "a", 500);
      other.send(frames.subList(0, 3));
      RunningJob job =
          other.start(1, Recipe.defaults(), null, 1, Map.of("restart-strategy.type", "none"));
      other.drain(job);
      other.deleteTopic(Topics.frames("s"));
      // As many as there were, so that the reader finds nothing new.
      other.send(frames.subList(3, 6));

      assertThatThrownBy(() -> other.drain(job)).hasMessageContaining("Raise kafka.generation");
      other.trim();
      RunningJob next = other.start(1, Recipe.defaults(), null, 2, Map.of());
      other.drain(next);
      next.stop();
      assertThat(other.query("select samples, windows from totals")).containsExactly("[2999, 53]");
      try (Lake lake = Lake.open(other.lake())) {
        assertThat(Progress.of(lake).offsets().keySet()).singleElement().asString().contains("+2.");
      }
    }
  }

  @Test
  void stopsAtATopicThatWasMadeAnewUntilTheGenerationIsRaised(@TempDir Path own) throws Exception {
    try (Rig other = new Rig(own)) {
      List<Frame> frames = Study.recording("s", "a", 300);
      other.send(frames.subList(0, 3));
      other.run(1);
      other.deleteTopic(Topics.frames("s"));
      // More than there were, so that the offsets alone show nothing.
      other.send(frames.subList(3, frames.size()));

      for (String from : Arrays.asList(Launch.FROM_LAKE, null)) {
        RunningJob failing =
            other.start(1, Recipe.defaults(), from, 1, Map.of("restart-strategy.type", "none"));
        assertThatThrownBy(() -> other.drain(failing))
            .hasMessageContaining("Raise kafka.generation");
        other.trim();
      }

      assertReleasedTablesNoticeToo(other);

      RunningJob job = other.start(1, Recipe.defaults(), null, 2, Map.of());
      other.drain(job);
      job.stop();
      assertThat(
              other.query(
                  "select samples, windows, (select count(*) from frames), (select count(*) from rejects) from totals"))
          .containsExactly("[2999, 53, 10, 0]");

      // The tables of a backup, under state that is ahead of them.
      Files.move(other.lake(), own.resolve("newer"));
      RunningJob ahead =
          other.start(1, Recipe.defaults(), null, 2, Map.of("restart-strategy.type", "none"));
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () ->
                  assertThatThrownBy(ahead::check)
                      .hasMessageContaining("start with up --from lake"));
    }
  }
}
