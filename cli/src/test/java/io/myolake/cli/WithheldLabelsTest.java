package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Example;
import io.myolake.lakehouse.dataset.Windows;
import io.myolake.runtime.internal.correction.FrameRecorrection;
import io.myolake.training.internal.Recorrection.Labels;
import io.myolake.training.internal.Recorrection.Withholding;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two subjects have the same samples. On day 2, one's labels are permuted after the first round.
 */
@Tag("slow")
@Timeout(240)
class WithheldLabelsTest {
  private static RingStudy study;
  private static Call created;

  @BeforeAll
  static void store(@TempDir Path folder) throws IOException {
    study = new RingStudy(folder);
    study.run(
        study.row("right", 1, 0)
            + study.row("right", 2, 3)
            + study.row("wrong", 1, 0)
            + study.row("wrong", 2, 3, false, gesture -> gesture == 0 ? 0 : gesture % 4 + 1));
    created =
        study.call("dataset", "create", "seen", "--corrected", "--split", "session").succeeds();
  }

  private static List<String> scored(List<Example> examples, String subject) {
    return examples.stream()
        .filter(
            example ->
                example.subject().equals(subject)
                    && example.test()
                    && example.firstSample() >= RingStudy.ROUND)
        .map(example -> example.firstSample() + Arrays.toString(example.corrected()))
        .toList();
  }

  @Test
  void permutingTheTestLabelsChangesNoCorrectedValueThatIsScored() throws Exception {
    try (Lake lake = Lake.open(study.home().resolve("lake"));
        Windows windows = Windows.open(lake, Dataset.named(lake, "seen"))) {
      List<Example> stored = windows.examples(null).examples();
      assertThat(scored(stored, "wrong"))
          .hasSameSizeAs(scored(stored, "right"))
          .isNotEqualTo(scored(stored, "right"));

      for (Labels labels : Labels.values()) {
        List<Example> anew =
            new FrameRecorrection(lake)
                .of(
                    Dataset.named(lake, "seen"),
                    stored,
                    new Withholding(
                        Example::test,
                        example ->
                            !example.test()
                                || example.firstSample() + example.samples() <= RingStudy.ROUND,
                        labels,
                        null));
        assertThat(scored(anew, "wrong")).isNotEmpty().isEqualTo(scored(anew, "right"));
      }
    }
  }

  @Test
  void wrongTestLabelsEarnNoScore() {
    Call trained = study.call("train", "seen", "--evaluate", "days").succeeds();

    assertThat(trained.err()).contains("corrected again without them");
    assertThat(trained.out()).containsPattern("plain +label_free +calibrated");
    assertThat(
            study.sql(
                "select subject, score > 0.75, score < 0.5, labels_withheld from models where name = 'seen' order by 1"))
        .containsExactly("right,true,false,true", "wrong,false,true,true");
    assertThat(
            study.sql(
                "select subject, corrected > 0.9, calibrated > 0.9, calibrated < 0.3, windows < 600 from evaluations order by 1"))
        .containsExactly("right,true,true,false,true", "wrong,false,false,true,true");
    assertThat(trained.err())
        .contains("session day2 of wrong loses more than 5 points")
        .doesNotContain("of right loses");
  }

  @Test
  void aModelNearChanceIsNotRecommended() {
    study.call("dataset", "create", "plain", "--subject", "right", "--split", "session").succeeds();

    assertThat(study.call("train", "plain").succeeds().out())
        .contains("is near chance")
        .doesNotContain("model promote");
  }

  @Test
  void aDatasetSaysThatItsLabelsWereSeenAndItsCommandMendsThat() {
    assertThat(created.err()).contains("Correction was given the labels of");
    String card = study.call("dataset", "show", "seen", "--json").succeeds().out();
    String[] command = card.replaceFirst("(?s).*myolake (reprocess [^\\\\]*).*", "$1").split(" ");
    study.call((Object[]) command).succeeds();

    Call mended =
        study.call("dataset", "create", "mended", "--corrected", "--split", "session").succeeds();
    assertThat(mended.err()).doesNotContain("Correction was given");
    assertThat(mended.out())
        .containsPattern("seen_test_windows +0")
        .contains("label used to calibrate correction");
    assertThat(study.call("train", "mended").succeeds().err()).doesNotContain("corrected again");
  }
}
