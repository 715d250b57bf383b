package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myolake.agent.file.FileInputs;
import io.myolake.agent.file.Key;
import io.myolake.agent.kafka.FrameSender;
import io.myolake.agent.source.Survey;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.study.MendedNames;
import io.myolake.schemas.Frame;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** Mends a recording while a service runs and its frames still come. */
abstract class MendingBesideUp {
  private final Path folder;
  private final Path home;
  private final Map<String, String> kafka;

  /** The client's settings may write to the study "mend". */
  MendingBesideUp(Path folder, Path home, Map<String, String> kafka) {
    this.folder = folder;
    this.home = home;
    this.kafka = kafka;
  }

  @Test
  void mendsBesideTheJobAndKeepsTheFramesOfARemovedRecordingOut() throws Exception {

    Path file = Call.recording(folder.resolve("mend.csv"), 30_000, 7);
    List<Frame> frames = new ArrayList<>();
    Survey.of(
            new FileInputs(
                    Map.of(
                        Key.STUDY, "mend", Key.SUBJECT, "p", Key.RATE, "1000", Key.RECORDING, "r"),
                    null,
                    warning -> {},
                    failure -> {})
                .at(file)
                .get(0),
            warning -> {},
            reject -> {})
        .send(frames::add);
    String counts =
        "select (select count(*) from frames where study = 'mend'), (select sum(samples) from totals where study = 'mend'), (select count(*) from rejects where study = 'mend')";
    BiConsumer<List<Frame>, String> sent =
        (some, then) -> {
          try (FrameSender sender = new FrameSender(kafka)) {
            for (Frame frame : some) {
              sender.send(frame);
            }
            sender.flush();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          Call.patiently()
              .untilAsserted(() -> assertThat(Call.sql(home, counts)).containsExactly(then));
        };
    sent.accept(frames.subList(0, 1), "1,,0");
    assertThat(
            Call.of("recording", "set", "--study", "mend", "unit=mV", "--yes", "--home", home)
                .err())
        .contains("use recording end");
    Call.of("recording", "end", "--study", "mend", "--yes", "--home", home).succeeds();
    // What still comes is kept, once.
    sent.accept(frames.subList(0, 2), "2,10000,0");

    try (Daemon killed =
            new Daemon(folder, "recording", "remove", "--study", "mend", "--yes", "--home", home);
        Lake lake = Lake.open(home.resolve("lake"))) {
      await()
          .atMost(Daemon.PATIENCE)
          .until(() -> !killed.isAlive() || !MendedNames.of(lake).held().isEmpty());
    }
    assertThat(Call.sql(home, counts)).containsAnyOf("2,10000,0", "0,,0");
    Call.of("recording", "remove", "--study", "mend", "--yes", "--home", home);
    sent.accept(frames, "0,,3");

    Call.of(
            "run",
            file,
            "--rate",
            1000,
            "--study",
            "mend",
            "--subject",
            "p",
            "--recording",
            "r",
            "--home",
            home)
        .succeeds();
    sent.accept(frames.subList(0, 1), "3,30000,4");
    Call.of("verify", "--study", "mend", "--home", home).succeeds();
  }
}
