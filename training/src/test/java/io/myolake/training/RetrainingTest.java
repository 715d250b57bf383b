package io.myolake.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Draft;
import io.myolake.lakehouse.dataset.Inputs;
import io.myolake.lakehouse.dataset.Selection;
import io.myolake.lakehouse.dataset.Split;
import io.myolake.lakehouse.dataset.Windows;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Origin;
import io.myolake.lakehouse.write.Rows;
import io.myolake.lakehouse.write.WindowRow;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RetrainingTest {
  private static final Version.Line LINE = new Version.Line("default", "p1", "m");

  @TempDir Path folder;
  private Lake lake;
  private long offset;

  @BeforeEach
  void promoteOne() throws Exception {
    lake = Lake.create(folder);
    lake.addFeatures(Map.of("mav", "Mean absolute value"));
    add("day1", 0);
    Dataset dataset;
    try (Draft draft =
        Draft.of(
            lake,
            new Selection(null, null, null, List.of(), false, null, 0, List.of(), true, List.of()),
            List.of(),
            List.of())) {
      draft.split(new Split(Split.By.REPETITION, List.of(), 0.25, 1));
      dataset = draft.save("d");
    }
    Registry registry = new Registry(lake);
    try (Windows windows = Windows.open(lake, dataset)) {
      registry.promote(
          new Trainer(
                  registry,
                  dataset,
                  new Settings(Settings.Kind.LDA, 1, 1, 1, 0, 1, 1, false, 1, 0),
                  windows,
                  warning -> {})
              .train(LINE, List.of())
              .version(),
          "first");
    }
  }

  @Test
  void aDatasetThatIsTooWideIsRefusedBeforeItIsRead() throws Exception {
    Dataset d = Dataset.named(lake, "d");
    Inputs inputs = new Inputs(List.of("mav", "ar"), List.of(601, 2404), List.of(), 601);
    Dataset wide =
        new Dataset(
            "wide",
            d.created(),
            d.selection(),
            inputs,
            d.channels(),
            d.facts(),
            d.split(),
            1,
            Map.of(),
            Map.of(),
            "");
    Registry registry = new Registry(lake);
    Settings settings = registry.latest(LINE).orElseThrow().settings();
    assertThatThrownBy(() -> new Trainer(registry, wide, settings, null, warning -> {}))
        .hasMessageContaining(
            "\"wide\": it has 3005 values for each window, and the limit is 3000");
  }

  @AfterEach
  void close() {
    lake.close();
  }

  /** Three repetitions of rest and of a fist, which shows in one channel. */
  private void add(String session, int channel) {
    LakeWriter writer = new LakeWriter(lake, 1 << 20);
    Instant start = Instant.EPOCH.plus(Duration.ofHours(offset));
    Rows rows = writer.from(new Origin("log", offset, start));
    RecordingId id = new RecordingId("default", "p1", session, "r" + offset);
    Random random = new Random(offset);
    rows.recording(Recording.of(id, start), "r1", offset++, "none");
    rows.stream(
        id,
        new StreamInfo(
            "emg", Modality.EMG, Layout.NONE, 1000, null, StreamInfo.numbered(2), Map.of()),
        200,
        50,
        List.of("mav"));
    for (int k = 0; k < 120; k++) {
      float[] mav = {random.nextFloat(), random.nextFloat()};
      mav[channel] += k / 20 % 2 * 9;
      rows.window(
          new WindowRow(
              id,
              "emg",
              "r1",
              50L * k,
              start.plusMillis(50L * k),
              start.plusMillis(50L * k + 200),
              k / 20 % 2 == 0 ? "rest" : "fist",
              null,
              null,
              Double.NaN,
              List.of(),
              Map.of(),
              Map.of("mav", mav),
              Map.of("mav", mav),
              null,
              Map.of()));
    }
    writer.prepare().publish(lake);
  }

  @Test
  void aModelThatCouldNotBeReadIsTriedAgainAtTheNextCheckpoint() throws IOException {
    Subject subject = new Subject("default", "p1");
    Roster roster = new Roster(lake);
    roster.refresh();
    Path files = folder.resolve("warehouse/myolake/model_files/data");
    Path away = Files.move(files, folder.resolve("away"));
    Files.move(files.resolveSibling("spares"), folder.resolve("spares"));
    assertThat(roster.of(subject)).isEmpty();

    Files.move(away, files);
    roster.refresh();

    assertThat(roster.of(subject))
        .extracting(entry -> entry.version().line())
        .containsExactly(LINE);
  }

  private Retraining.Outcome retrain() throws IOException {
    Registry registry = new Registry(lake);
    List<Retraining.Outcome> outcomes = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    // Two classes with three repetitions leave few to hold out.
    new Retraining(lake, registry, 0.05, warning -> {})
        .judging(new Gate(40, 2, 1, 0.5, 1), (candidate, verdict) -> {})
        .run(List.of(registry.promoted(LINE).orElseThrow()), outcomes::add, failures::add);
    assertThat(failures).isEmpty();
    return outcomes.get(0);
  }

  private int promoted() throws IOException {
    return new Registry(lake).promoted(LINE).map(Version::number).orElse(0);
  }

  @Test
  void aNewSessionIsCauseButACandidateThatIsNoBetterIsTriedOnceAndNotPromoted() throws IOException {
    assertThat(retrain().cause()).isEqualTo("nothing new");
    add("day2", 0);

    Retraining.Outcome outcome = retrain();

    assertThat(outcome.cause()).isEqualTo("new session \"day2\"");
    // The first day's test windows stay such.
    assertThat(outcome.candidate().score().windows()).isEqualTo(40 + 40);
    assertThat(promoted()).isEqualTo(1);
    assertThat(retrain().cause()).isEqualTo("nothing new");
  }

  @Test
  void moreOfAKnownSessionIsCauseOnlyIfTheScoreFallsAndRollbacksGoStepByStep() throws IOException {
    add("day1", 0);
    assertThat(retrain().cause()).isEqualTo("it scores 1.000 on 120 new windows");
    add("day1", 1);

    Retraining.Outcome outcome = retrain();

    assertThat(outcome.cause()).isEqualTo("it scores 0.750 on 240 new windows, down from 1.000");
    assertThat(List.of(outcome.before(), outcome.candidate().score().value()))
        .containsExactly(0.5, 1.0);
    assertThat(promoted()).isEqualTo(2);
    assertThatThrownBy(() -> new Registry(lake).delete(outcome.candidate()))
        .hasMessageContaining("it is promoted");
    new Registry(lake).rollBack(LINE);
    assertThat(retrain().candidate()).isNull();
    assertThat(promoted()).isEqualTo(1);
    new Registry(lake).delete(outcome.candidate());
    new Registry(lake).rollBack(LINE);
    assertThat(promoted()).isZero();
    assertThat(lake.rows(LakeTable.MODEL_FILES)).hasSize(1);
  }
}
