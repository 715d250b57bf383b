package io.myolake.jobs.recording;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.agent.simulator.Donning;
import io.myolake.agent.simulator.Posture;
import io.myolake.agent.simulator.Script;
import io.myolake.agent.simulator.Wristband;
import io.myolake.agent.source.Survey;
import io.myolake.jobs.LiveJob;
import io.myolake.jobs.state.FormatSerializer;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.write.ArmPose;
import io.myolake.lakehouse.write.Change;
import io.myolake.lakehouse.write.ContractionRow;
import io.myolake.lakehouse.write.CorrectionRow;
import io.myolake.lakehouse.write.GapRow;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.MinuteRow;
import io.myolake.lakehouse.write.MovementRows;
import io.myolake.lakehouse.write.Origin;
import io.myolake.lakehouse.write.PredictionRow;
import io.myolake.lakehouse.write.Rows;
import io.myolake.lakehouse.write.WindowRow;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import io.myolake.training.Roster;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The released classes still take frames into the tables. */
@SuppressWarnings("deprecation")
class AdapterTest {
  /** The released rows do not say whether a label was seen. */
  private static final String WINDOWS =
      "(select * exclude (label_seen) from features) order by all";

  private static final Instant START = Instant.parse("2026-03-01T09:00:00Z");
  private static final RecordingId ID = new RecordingId("s", "p", "1", "r");

  @TempDir Path folder;
  private long offset;

  private Rows from(LakeWriter writer) {
    return writer.from(new Origin("log", offset++, START));
  }

  private Lake lake() throws IOException {
    LiveJob.prepare(LakeAddress.of(folder), Recipe.defaults());
    return Lake.open(folder);
  }

  private static String row(Lake lake, String table) throws Exception {
    List<String> rows = new ArrayList<>();
    Query.run(
        lake,
        "select * exclude (study, subject, session, recording, stream) from " + table,
        values -> rows.add(values.toString().replace("2026-03-01T09:00", "")));
    return String.join("\n", rows);
  }

  @Test
  void aRecordingStateGivesTheWindowsThatItTellsOf() throws Exception {
    List<WindowRow> told = new ArrayList<>();
    Predicting predicting =
        new Predicting() {
          @Override
          public List<Roster.Entry> models(RecordingId id) {
            return List.of();
          }

          @Override
          public void tell(WindowRow window, List<PredictionRow> predictions) {
            told.add(window);
          }
        };
    List<Frame> frames = new ArrayList<>();
    Survey.of(
            new Wristband(Recording.of(ID, START), 1, Script.of(1, Posture.LEVEL), Donning.IDEAL),
            warning -> {},
            reject -> {})
        .send(frames::add);
    Histories histories = new Histories(key -> null);
    try (Lake lake = lake();
        LakeWriter writer = new LakeWriter(lake, 1 << 26)) {
      RecordingState state = RecordingState.begin(frames.get(0), Recipe.defaults());
      for (Frame frame : frames) {
        assertThat(state.accept(frame, new Output(from(writer), histories, predicting))).isEmpty();
        state = new FormatSerializer<>(new RecordingFormat()).copy(state);
      }
      writer.prepare().publish(lake);
      String direct = row(lake, WINDOWS);

      new Change(lake, LakeTable.FEATURES)
          .drop(Subject.of(ID).rows(), List.of(), row -> true)
          .commit();
      told.forEach(from(writer)::window);
      writer.prepare().publish(lake);

      assertThat(state.isOpen()).isFalse();
      assertThat(histories.changed()).hasSize(1);
      assertThat(told).hasSizeGreaterThan(300).hasSize((int) direct.lines().count());
      assertThat(row(lake, WINDOWS).equals(direct)).isTrue();
    }
  }

  @Test
  void rowsFillEveryColumn() throws Exception {
    Instant end = START.plusSeconds(2);
    MovementRows.Extent extent = new MovementRows.Extent(5, START, end);
    Map<String, float[]> matrix = Map.of("mav", new float[] {1, 2});
    try (Lake lake = lake();
        LakeWriter writer = new LakeWriter(lake, 1 << 20)) {
      Rows rows = from(writer);
      rows.minute(
          ID,
          "emg",
          "r",
          new MinuteRow(
              5,
              START,
              1,
              "a",
              2,
              60,
              3,
              List.of("flat"),
              Map.of("lead-off", 0.5),
              0.25,
              Double.NaN,
              9,
              7L,
              8L));
      rows.gap(ID, "emg", new GapRow(5, 6, START, end, List.of(2), "missing"));
      rows.contraction(
          ID,
          "emg",
          "r",
          new ContractionRow(
              5, 6, START, end, end, 3, 2, List.of("emg"), "fist", List.of(), true, 80, -1));
      rows.correction(
          new CorrectionRow(
              ID,
              "emg",
              "r",
              "c",
              "day1",
              5,
              6L,
              START,
              "calibrated",
              null,
              "up",
              new ArmPose(1, 2, Double.NaN),
              new CorrectionRow.Evidence(1, 2, 3, 4, true, Double.NaN, 6, 7, 8),
              new CorrectionRow.Transform(
                  45, true, List.of(2f), List.of("mav"), Map.of(), matrix, matrix, matrix)));
      MovementRows moves = rows.movement(ID, "emg", "r");
      moves.stride(extent, new MovementRows.StrideRow("left", 1.5, 0.25, 1, 0.5, List.of("gap")));
      moves.bout(
          extent, new MovementRows.BoutRow("walking", "accel", null, 3, 1.5, 4, 5, 6, List.of()));
      moves.climb(extent, -4);
      moves.envelope(extent, 1, "a", new float[] {1, Float.NaN});
      moves.track(
          5,
          START,
          new MovementRows.TrackRow(
              "e",
              9L,
              List.of(1.0, 2.0, 3.0),
              List.of(4.0, 5.0, 6.0),
              List.of(3.0, 0.0, 4.0),
              0.75,
              8,
              true));
      writer.prepare().publish(lake);

      List<String> stored = new ArrayList<>();
      for (String table :
          "quality gaps contractions corrections strides bouts climbs envelopes tracks"
              .split(" ")) {
        stored.add(row(lake, table));
      }
      assertThat(stored)
          .containsExactly(
              "[r, 5, :00Z, 1, a, 2, 60, 3, [flat], null, null, null, 0.5, null, null, 0.25, null, 9.0, 7, 8, null, null]",
              "[5, 6, :00Z, :02Z, [2], missing]",
              "[r, 5, 6, :00Z, :02Z, 2.0, :02Z, 3.0, 2, [emg], fist, [], true, 80.0, -1.0, null]",
              "[r, c, day1, 5, 6, :00Z, calibrated, null, up, 1.0, 2.0, null, 45.0, true, [2.0], {logarithms=[mav], smoothing={}, offsets={mav=[1.0, 2.0]}, weights={mav=[1.0, 2.0]}, loadings={mav=[1.0, 2.0]}}, {seconds=1.0, labelled_seconds=2.0, gestures=3, slips=4, carried_over=true, margin=null, coverage=6.0, distance_before=7.0, distance_after=8.0}, null, null, null, null]",
              "[r, 5, :00Z, :02Z, left, 2.0, 1.5, 0.5, 75.0, 0.25, 1.0, 50.0, [gap]]",
              "[r, 5, :00Z, :02Z, 2.0, walking, accel, null, 3, 1.5, 80.0, 4.0, 5.0, 6.0, []]",
              "[r, 5, :00Z, :02Z, 2.0, -4.0, lift]",
              "[r, 5, :00Z, :02Z, 1, a, [1.0, null]]",
              "[r, 5, :00Z, e, 9, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 3.0, 0.0, 4.0, 5.0, 0.75, 8, true]");
    }
  }
}
