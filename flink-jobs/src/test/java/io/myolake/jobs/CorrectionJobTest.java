package io.myolake.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.myolake.agent.simulator.Donning;
import io.myolake.agent.simulator.Posture;
import io.myolake.agent.simulator.Script;
import io.myolake.agent.simulator.Wristband;
import io.myolake.agent.source.Survey;
import io.myolake.infra.RunningJob;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.sql.Query;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Simulated sessions with a turned band and three arm positions, on the real broker and Flink. */
@Tag("slow")
@Timeout(240)
class CorrectionJobTest {
  @TempDir static Path folder;
  private static Rig rig;

  @BeforeAll
  static void runUndisturbed() throws Exception {
    rig = new Rig(folder);
    rig.send(frames("whole", "a", 1));
    rig.run(1);
  }

  @AfterAll
  static void stop() throws IOException {
    rig.close();
  }

  private static List<Frame> frames(String study, String subject, long seed) throws IOException {
    List<Frame> frames = new ArrayList<>();
    for (int day = 1; day <= 2; day++) {
      Recording recording =
          Recording.of(
              new RecordingId(study, subject, "day" + day, "r"),
              Study.START.plus(Duration.ofDays(day)));
      Wristband band =
          day == 1
              ? new Wristband(
                  recording, seed, Script.of(2, Posture.LEVEL).labelled(2), Donning.IDEAL)
              : new Wristband(
                  recording,
                  seed,
                  Script.of(2, Posture.LEVEL, Posture.RAISED),
                  new Donning(100, 0, 0.2, 0.2));
      Survey.of(band, warning -> {}, reject -> {}).send(frames::add);
    }
    return frames;
  }

  /** Subject a's rows, without the part of each id that stands for the study. */
  private static List<String> rows(String study) throws Exception {
    String rows =
        "select regexp_replace(t::varchar, '[0-9a-f]{16}-', '', 'g') from (select * exclude (study) from %s where study = '%s' and subject = 'a') t";
    return rig.query(
        rows.formatted("features", study)
            + " union all "
            + rows.formatted("corrections", study)
            + " order by all");
  }

  @Test
  void givesTheSameRowsAfterACrashAndRestartsAndBesideAnotherSubject() throws Exception {
    List<Frame> frames = frames("broken", "a", 1);
    rig.send(frames("broken", "b", 2));
    rig.send(frames.subList(0, 20));
    rig.run(2);
    rig.send(frames.subList(20, 52));
    RunningJob job = rig.start(3, Recipe.defaults());
    rig.drain(job);
    Path broken = rig.lake().resolve("warehouse/myolake/features/data");
    Path aside = Files.move(broken, folder.resolve("aside"));
    Files.createFile(broken);
    rig.send(frames.subList(52, 70));
    await().atMost(Duration.ofMinutes(2)).until(() -> !job.failures().isEmpty());
    Files.delete(broken);
    Files.move(aside, broken);
    rig.drain(job);
    job.stop();
    rig.send(frames.subList(60, frames.size()));
    rig.run(1);
    List<String> whole = rows("whole");
    assertThat(whole.size()).isGreaterThan(1794);
    assertThat(rows("broken").equals(whole)).isTrue();
  }

  @Test
  void eachWindowHasItsPoseAndNamesACorrectionThatCoversIt() throws Exception {
    assertThat(
            rig.query(
                """
        select count(*), count(f.elevation), count(*) filter (f.first_sample >= c.first_sample and f.first_sample < c.end_sample),
          bool_and((c.method = 'none') = (mav = mav_corrected) or blend is not null), bool_and((c.method = 'none') = (c.reason is not null))
        from features f join corrections c using (correction) where f.study = 'whole'
        """))
        .containsExactly("[1794, 1794, 1794, true, true]");
    assertThat(
            rig.query(
                """
        select round(avg(f.elevation) / 10), round(avg(f.roll) / 10), round(avg(f.height), 1), round(avg(c.elevation) / 10), any_value(reference_session)
        from features f join corrections c using (correction) where f.study = 'whole' and f.first_sample > 48000
        """))
        .containsExactly("[6.0, 7.0, 0.5, 6.0, day1]");
  }

  /** Follows the steps in docs/correction.md, with nothing but the tables. */
  @Test
  void theStoredParametersGiveTheCorrectedValues() throws Exception {
    Map<Object, List<Object>> corrections = new HashMap<>();
    List<List<Object>> windows = new ArrayList<>();
    try (Lake lake = Lake.open(rig.lake())) {
      Query.run(
          lake,
          "select correction, rotation_degrees, map from corrections",
          row -> corrections.put(row.get(0), row));
      Query.run(
          lake,
          "select coalesce(blend, map {correction: 1}), {"
              + StoredTransform.columns("")
              + "}, {"
              + StoredTransform.columns("_corrected")
              + "} from features where study = 'whole' and mav != mav_corrected",
          windows::add);
    }
    assertThat(windows)
        .hasSizeGreaterThan(900)
        .anyMatch(row -> ((Map<?, ?>) row.get(0)).size() > 1);
    for (List<Object> window : windows) {
      Map<String, double[]> sum = new HashMap<>();
      ((Map<?, ?>) window.get(0))
          .forEach(
              (id, share) -> {
                StoredTransform transform =
                    new StoredTransform(
                        ((Number) corrections.get(id).get(1)).doubleValue(),
                        (Map<?, ?>) corrections.get(id).get(2));
                transform
                    .apply((Map<?, ?>) window.get(1))
                    .forEach(
                        (feature, values) -> {
                          double[] total =
                              sum.computeIfAbsent(feature, name -> new double[values.length]);
                          Arrays.setAll(
                              total, c -> total[c] + ((Number) share).doubleValue() * values[c]);
                        });
              });
      sum.forEach(
          (feature, values) -> {
            double[] stored = StoredTransform.numbers(((Map<?, ?>) window.get(2)).get(feature));
            boolean logarithm = List.of("mav", "rms", "wl").contains(feature);
            Arrays.setAll(stored, c -> logarithm ? Math.log(stored[c]) : stored[c]);
            assertThat(values).as(feature).containsExactly(stored, within(logarithm ? 1e-4 : 5e-3));
          });
    }
  }
}
