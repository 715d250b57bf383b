package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.myolake.cli.demo.DemoStudy;
import io.myolake.cli.demo.Scores;
import io.myolake.lakehouse.Lake;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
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

  /** Four gestures round a ring that is turned by whole electrodes, for 40 s at 200 Hz. */
  private String row(int day, int electrodes, boolean reference) throws IOException {
    Random random = new Random(day);
    StringBuilder text = new StringBuilder("a,b,c,d,e,f,g,h,label\n");
    for (int sample = 0; sample < 8000; sample++) {
      int gesture = sample / 400 % 5;
      for (int channel = 0; channel < 8; channel++) {
        double reach =
            Math.exp(2 * Math.cos(Math.PI / 4 * (channel - electrodes) - 0.35 * gesture * gesture));
        text.append(Math.round(random.nextGaussian() * (10 + 8 * gesture * reach))).append(',');
      }
      text.append("g").append(gesture).append('\n');
    }
    Files.writeString(folder.resolve("day" + day + ".csv"), text);
    return "day%1$d.csv,p1,day%1$d,2026-01-0%1$dT09:00:00Z,200,ring,%2$s\n"
        .formatted(day, reference);
  }

  private Call run(String... rows) throws IOException {
    Path manifest =
        Files.writeString(
            folder.resolve("manifest.csv"),
            "file,subject,session,start,rate,layout,reference\n" + String.join("", rows));
    return Call.of("run", "--home", folder.resolve("home"), "--manifest", manifest).succeeds();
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
