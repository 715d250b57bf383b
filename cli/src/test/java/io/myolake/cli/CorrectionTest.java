package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.myolake.cli.demo.DemoStudy;
import io.myolake.cli.demo.Scores;
import io.myolake.lakehouse.Lake;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
@Timeout(240)
class CorrectionTest {
  private static final String REFERENCES =
      "select session, reference_session, arg_max(method, first_sample), round(arg_max(rotation_degrees, first_sample) / 45)::int from corrections group by all order by all";

  @TempDir Path folder;

  private String row(int day, int electrodes, boolean reference) throws IOException {
    return new RingStudy(folder).row("p1", day, electrodes, reference, gesture -> gesture);
  }

  private Call run(String... rows) throws IOException {
    return new RingStudy(folder).run(String.join("", rows));
  }

  @Test
  void aNamedReferenceServesEarlierSessionsAndLaterRuns() throws IOException {
    assertThat(run(row(2, 3, false), row(3, 0, true)).err()).doesNotContain("reference");
    assertThat(run(row(1, -2, false), row(2, 3, true)).err())
        .contains("Subject p1: the reference is session day3, not day2, which is already stored");
    assertThat(Call.sql(folder.resolve("home"), REFERENCES))
        .containsExactly("day1,day3,calibrated,-2", "day2,day3,calibrated,3", "day3,day3,none,");
  }

  @Test
  void anEarlierSessionBecomesTheReferenceWithAWarning() throws IOException {
    run(row(2, 0, false));
    assertThat(run(row(3, 1, false), row(1, 2, false)).err())
        .contains(
            "Subject p1: session day1 becomes the reference. Rows that are already stored stay corrected toward session day2");
    assertThat(Call.sql(folder.resolve("home"), REFERENCES))
        .containsExactly("day1,day1,none,", "day2,day2,none,", "day3,day1,calibrated,-1");
  }

  @Test
  void aWholeSessionIsCorrectedFromItsFirstWindowAndALiveOneOnceItIsReprocessed()
      throws IOException {
    RingStudy study = new RingStudy(folder);
    assertThat(
            study
                .run(study.row("p1", 1, 0) + study.row("p1", 2, 3), "--correction", "session")
                .err())
        .doesNotContain("stale");
    assertThat(
            study.sql(
                "select session, method, first_sample, method_version from corrections order by all"))
        .containsExactly("day1,none,0,2", "day2,calibrated,0,2");

    study.row("p2", 1, 0);
    study.row("p2", 2, 3);
    for (int day = 1; day <= 2; day++) {
      Spools.fill(
          study.home().resolve("spool"),
          folder.resolve("p2-" + day + ".csv"),
          200,
          new RecordingId("default", "p2", "day" + day, "live"),
          Instant.parse("2026-01-0" + day + "T09:00:00Z"));
    }
    study.call("agent", "--drain", "--correction", "session").succeeds();
    String values =
        "select session, first_sample, mav_corrected from features where subject = '%s' order by all";
    assertThat(study.sql(values.formatted("p2")))
        .hasSize(1594)
        .isNotEqualTo(study.sql(values.formatted("p1")));
    assertThat(study.call("reprocess", "--stale", "--dry-run").out())
        .contains("p2", "has not been corrected by all of its session")
        .doesNotContain("p1");

    study.call("reprocess", "--stale").succeeds();
    assertThat(study.sql(values.formatted("p2"))).isEqualTo(study.sql(values.formatted("p1")));
    assertThat(study.call("reprocess", "--stale").out()).contains("Nothing is stale");
  }

  @Test
  void aTemplateLetsOneModelServeASubjectWhoWearsTheBandOtherwise() throws IOException {
    RingStudy study = new RingStudy(folder);
    study.run(study.row("p1", 1, 0) + study.row("p2", 2, 2) + study.row("p3", 3, 4));

    assertThat(study.call("reprocess", "--template", "study").err()).contains("template \"study\"");
    assertThat(study.call("template", "create", "study", "--subject", "p1").err())
        .contains("it needs 2 subjects with a labelled reference session, and there are 1");

    assertThat(study.call("template", "create", "study").succeeds().out())
        .contains("study@1", "of 3 subjects", "g0, g1, g2, g3, g4");
    study.call("reprocess", "--template", "study", "--correction-labels", "rounds:1").succeeds();
    study
        .call("dataset", "create", "all", "--corrected", "--split", "subject", "--test", "p3")
        .succeeds();
    assertThat(
            study
                .call("train", "all", "--pooled", "--evaluate", "subjects", "--promote")
                .succeeds()
                .out())
        .doesNotContain("near chance");
    assertThat(
            study.sql(
                "select fold, plain < 0.7, corrected > 0.9, calibrated > 0.9 from evaluations order by 1"))
        .containsExactly("p1,true,true,true", "p2,true,true,true", "p3,true,true,true");

    study.run(study.row("p4", 4, -2), "--template", "study", "--correction-labels", "rounds:1");
    assertThat(
            study.sql(
                "select avg((raw_class = label)::int) > 0.9 from predictions where subject = 'p4' and first_sample > "
                    + RingStudy.ROUND))
        .containsExactly("true");
    assertThat(
            study.sql(
                "select distinct template, reference_session, labels from current_corrections"))
        .containsExactly("study@1,,rounds:1");
    assertThat(study.call("template", "create", "study").succeeds().out())
        .contains("study@2", "of 4 subjects");
    assertThat(study.call("withdraw", "p4").out())
        .contains("The template study@2")
        .doesNotContain("study@1");
    assertThat(study.call("template", "list", "--format", "csv").out())
        .contains("study,1,default,emg", "study,2,default,emg");
  }

  @Test
  void removesMostOfTheErrorThatPositionAndRotationAddInSimulation() throws Exception {
    Call.of("demo", "--home", folder, "--subjects", 8).succeeds();
    List<Scores.Score> scores;
    try (Lake lake = Lake.open(folder.resolve("lake"))) {
      scores = Scores.of(lake, DemoStudy.of(8));
    }
    assertThat(scores)
        .extracting(Scores.Score::session, Scores.Score::level)
        .containsExactly(
            tuple("day2", true), tuple("day2", false), tuple("day3", true), tuple("day3", false));
    Scores.Score level = scores.get(0);
    Scores.Score moved = scores.get(1);
    assertThat(level.corrected()).isGreaterThan(level.plain() - 1);
    assertThat(level.plain() - moved.plain()).isGreaterThan(8);
    assertThat(moved.corrected() - moved.plain())
        .isGreaterThan(0.7 * (level.plain() - moved.plain()));
    assertThat(scores.subList(2, 4))
        .allMatch(score -> score.plain() < 60 && score.corrected() > 90);
  }
}
