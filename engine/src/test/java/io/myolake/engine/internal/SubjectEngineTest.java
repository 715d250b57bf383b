package io.myolake.engine.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.agent.file.FileInputs;
import io.myolake.agent.file.Key;
import io.myolake.agent.profile.Profile;
import io.myolake.agent.simulator.Donning;
import io.myolake.agent.simulator.Effect;
import io.myolake.agent.simulator.Posture;
import io.myolake.agent.simulator.Scene;
import io.myolake.agent.simulator.Script;
import io.myolake.agent.simulator.Simulated;
import io.myolake.agent.simulator.Simulation;
import io.myolake.agent.simulator.Wristband;
import io.myolake.agent.source.Input;
import io.myolake.agent.source.Parts;
import io.myolake.agent.source.Survey;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.table.ContractionTables;
import io.myolake.engine.internal.table.CorrectionTable;
import io.myolake.engine.internal.table.FeatureTable;
import io.myolake.engine.internal.table.GaitStep;
import io.myolake.engine.internal.table.GapTable;
import io.myolake.engine.internal.table.PredictionTable;
import io.myolake.engine.internal.table.RecordingTables;
import io.myolake.engine.internal.table.TrackStep;
import io.myolake.engine.internal.table.TremorStep;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.InputName;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SubjectEngineTest {
  private static final Instant START = Instant.parse("2026-03-01T09:00:00Z");

  @TempDir Path folder;

  private static List<Frame> frames(Input input) throws IOException {
    List<Frame> frames = new ArrayList<>();
    Survey.of(input, warning -> {}, reject -> {}).send(frames::add);
    return frames;
  }

  private static List<Frame> day(int day) throws IOException {
    return frames(
        new Wristband(
            Recording.of(
                new RecordingId("s", "p", "day" + day, "r"), START.plus(Duration.ofDays(day))),
            1,
            Script.of(1, Posture.LEVEL).labelled(1),
            new Donning(100 * (day - 1), 0, 0, 0)));
  }

  private List<Frame> simulate(String name, int millis) throws IOException {
    Profile profile = Profile.named(name, folder);
    Path own = Files.createDirectory(folder.resolve(name));
    Scene scene = Scene.of(profile, 1, Duration.ofMillis(millis), Set.of(Effect.FAULTS));
    Path file =
        own.resolve(
            Simulated.of(new Simulation(profile, scene, 1, 1, 0), Profile.builtIn(name), 10)
                .write(own));
    return frames(
        new FileInputs(
                Map.of(Key.PROFILE, name, Key.RECORDING, name, Key.START, START.toString()),
                null,
                warning -> {},
                failure -> {})
            .at(file)
            .get(0));
  }

  /** The same samples, with each frame cut into some parts. */
  private static List<Frame> recut(List<Frame> frames, int parts) {
    List<Frame> cut = new ArrayList<>();
    for (Frame frame : frames) {
      for (int part = 0; part < parts; part++) {
        List<Block> blocks = new ArrayList<>();
        for (Block block : frame.blocks()) {
          long from = block.firstSample() + (long) block.samples().count() * part / parts;
          long to = block.firstSample() + (long) block.samples().count() * (part + 1) / parts;
          if (to > from) {
            blocks.add(Parts.of(block, from, to));
          }
        }
        cut.add(
            new Frame(
                frame.recording(),
                0,
                cut.size(),
                frame.last() && part == parts - 1,
                blocks,
                List.of()));
      }
    }
    return cut;
  }

  @Test
  void stridesTracksAndTremorAreTheSameForAnyFrameSizeAndAcrossARestore() throws IOException {
    EngineRun whole = new EngineRun();
    EngineRun small = new EngineRun();
    whole.recipe = Recipe.parse("tremor: true");
    small.recipe = whole.recipe;
    for (List<Frame> frames : List.of(simulate("body-network", 80_000), simulate("beacon", 1000))) {
      whole.take(frames);
      List<Frame> cut = recut(frames, 17);
      // Within the second walk, and on the stairs.
      int stop = cut.size() * 5 / 8;
      small.take(cut.subList(0, stop)).restore().take(cut.subList(stop, cut.size()));
    }

    for (TableSpec<?> table :
        List.of(
            GaitStep.STRIDES,
            GaitStep.BOUTS,
            GaitStep.CLIMBS,
            ContractionTables.ENVELOPES,
            TrackStep.TRACKS,
            TremorStep.TREMOR)) {
      assertThat(small.rows(table)).as(table.name()).isNotEmpty().isEqualTo(whole.rows(table));
    }
    assertThat(whole.column(TrackStep.TRACKS, "acquired"))
        .filteredOn(Boolean.TRUE::equals)
        .hasSize(2);
    assertThat(whole.column(TrackStep.TRACKS, "antennas"))
        .contains(35)
        .allMatch(count -> (int) count >= 35);
  }

  @Test
  void aModelsHistoryIsTheSameForAnyFrameSizeAndAcrossARestore() throws IOException {
    WindowModel earlier =
        new WindowModel(
            "id",
            "m",
            Recipe.defaults().id(),
            "emg",
            false,
            1,
            0,
            List.of("was"),
            Map.of(InputName.of("mav@5"), 8),
            inputs -> true,
            inputs ->
                Optional.of(new WindowModel.Guess(null, new double[] {inputs.get("mav@5")[0]}, 1)),
            false);
    EngineRun whole = new EngineRun();
    EngineRun small = new EngineRun();
    whole.models = id -> List.of(earlier);
    small.models = whole.models;
    whole.take(day(1));
    for (Frame frame : recut(day(1), 7)) {
      small.take(List.of(frame)).restore();
    }

    assertThat(small.rows(PredictionTable.TABLE)).isEqualTo(whole.rows(PredictionTable.TABLE));
    List<Object> mav =
        whole.column(FeatureTable.TABLE, "mav").stream().filter(Objects::nonNull).toList();
    assertThat(whole.column(PredictionTable.TABLE, "values"))
        .isEqualTo(
            IntStream.range(0, mav.size())
                .mapToObj(k -> Map.of("was", ((float[]) mav.get(Math.max(0, k - 5)))[0]))
                .toList());
  }

  @Test
  void correctedRowsAreTheSameWhenFramesAreCutOtherwise() throws IOException {
    EngineRun recut = new EngineRun();
    for (int day = 1; day <= 2; day++) {
      for (Frame frame : day(day)) {
        // The motion streams come in a frame of their own, ahead of the EMG.
        List<Block> blocks = frame.blocks();
        recut.take(
            List.of(
                new Frame(
                    frame.recording(),
                    1,
                    2 * frame.sequence(),
                    false,
                    blocks.subList(1, blocks.size()),
                    List.of()),
                new Frame(
                    frame.recording(),
                    1,
                    2 * frame.sequence() + 1,
                    frame.last(),
                    blocks.subList(0, 1),
                    List.of())));
      }
    }

    recut.assertSameRowsAs(new EngineRun().take(day(1)).take(day(2)));
    assertThat(recut.column(CorrectionTable.TABLE, "method")).contains("calibrated");
  }

  @Test
  void rowsAreTheSameWhenFramesComeTwiceInAnyOrderWithARestoreAfterEach() throws IOException {
    EngineRun shuffled = new EngineRun();
    for (int day = 1; day <= 2; day++) {
      List<Frame> frames = day(day);
      frames.addAll(List.copyOf(frames));
      Collections.shuffle(frames, new Random(day));
      for (Frame frame : frames) {
        shuffled.take(List.of(frame)).restore();
      }
    }

    EngineRun plain = new EngineRun().take(day(1)).take(day(2));
    assertThat(shuffled.stored).isEqualTo(plain.stored).hasSize(2 * day(1).size());
    assertThat(shuffled.refusals).isEmpty();
    shuffled.assertSameRowsAs(plain);
  }

  @Test
  void aFrameThatStaysAwayForAMinuteBecomesAGapAndIsStillStored() throws IOException {
    List<Frame> frames = day(1);
    EngineRun run = new EngineRun().take(List.of(frames.get(0), frames.get(2)), START);
    run.take(frames.subList(3, 4), START.plusSeconds(60));
    assertThat(run.rows(GapTable.TABLE)).isEmpty();

    run.take(frames.subList(4, 5), START.plusSeconds(61))
        .take(frames.subList(1, 2), START.plusSeconds(62));

    assertThat(run.column(GapTable.TABLE, "first_sample"))
        .contains(frames.get(1).blocks().get(0).firstSample());
    assertThat(run.column(RecordingTables.LATE_FRAMES, "sequence")).containsExactly(1L);
    assertThat(run.stored).containsExactly(0L, 1L, 2L, 3L, 4L);
  }

  @Test
  void otherContentUnderANameIsRefusedAndChangesNothing() throws IOException {
    Frame first = day(1).get(0);
    Frame other =
        new Frame(
            first.recording().withContent("other"), first.series(), 1, true, List.of(), List.of());

    EngineRun run = new EngineRun().take(List.of(first, other));

    assertThat(run.refusals)
        .containsExactly("Other content is already stored under this recording's name");
    assertThat(run.stored).containsExactly(0L);
    run.assertSameRowsAs(new EngineRun().take(List.of(first)));
  }
}
