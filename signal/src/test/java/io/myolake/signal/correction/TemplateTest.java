package io.myolake.signal.correction;

import static io.myolake.signal.correction.Wearer.ALL;
import static io.myolake.signal.correction.Wearer.correctedError;
import static io.myolake.signal.correction.Wearer.plainError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.signal.correction.Wearer.Row;
import io.myolake.signal.correction.Wearer.Take;
import io.myolake.signal.recipe.Recipe;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TemplateTest {
  private static History subject(
      long seed, double rotation, boolean mirrored, double gain, int... gestures) {
    Wearer wearer = new Wearer(seed);
    Take take = wearer.take("reference");
    take.labelled = true;
    take.rotation = rotation;
    take.mirrored = mirrored;
    Arrays.fill(take.gains, gain);
    take.rounds(2, gestures);
    return wearer.get();
  }

  private static Recipe recipe(History... subjects) {
    return Wearer.RECIPE.with(
        Map.of("template", "study@1=" + Template.gesturesOf(List.of(subjects))));
  }

  private static final Recipe STUDY =
      recipe(
          subject(1, 135, false, 3, ALL),
          subject(2, 0, false, 1, ALL),
          subject(3, 90, true, 1 / 3.0, ALL),
          subject(4, 0, false, 1, ALL));

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNewSubjectsFirstSessionIsCorrectedToHowMostWearTheBand(boolean labelled) {
    Wearer stranger = new Wearer(9);
    stranger.restores = labelled;
    Take take = stranger.take(new Wearing("first", null, false), STUDY, 8, true);
    take.labelled = labelled;
    take.rotation = -90;
    Arrays.fill(take.gains, 2);
    take.rounds(2, ALL);
    List<Row> rows = take.rounds(1, ALL);

    assertThat(plainError(rows)).isGreaterThan(1);
    assertThat(correctedError(rows)).isLessThan(0.1);
    assertThat(take.details.template()).isEqualTo("study@1");
    assertThat(take.last().reference()).isNull();
    assertThat(take.last().method())
        .isEqualTo(labelled ? Correction.Method.CALIBRATED : Correction.Method.LABEL_FREE);
  }

  @Test
  void aGestureOfOneSubjectAloneIsLeftOut() {
    Recipe recipe = recipe(subject(1, 0, false, 1, ALL), subject(2, 0, false, 1, 0, 1, 2));

    assertThat(Template.in(recipe).orElseThrow().labels()).containsExactly("g-1", "g0", "g1", "g2");
    assertThatThrownBy(() -> recipe(subject(1, 0, false, 1, 0, 1), subject(2, 0, false, 1, 2, 3)))
        .hasMessage("it needs 3 labels that at least 2 subjects share, and there are 1");
  }

  @Test
  void anotherChannelCountIsLeftAsItIs() {
    Take take = new Wearer(1).take(new Wearing("first", null, false), STUDY, 6, true);

    assertThat(take.rounds(2, ALL)).allMatch(Row::isUnchanged);
    assertThat(take.last().reason()).startsWith("other-setup: the channel count is 6");
  }

  @Test
  void aRecipeCarriesItAndDamageIsFound() {
    String text = STUDY.template();
    String damaged =
        text.substring(0, 900) + (text.charAt(900) == 'A' ? 'B' : 'A') + text.substring(901);

    assertThat(Recipe.parse(STUDY.explained()).id()).isEqualTo(STUDY.id());
    assertThatThrownBy(() -> Template.in(STUDY.with(Map.of("template", damaged))))
        .hasMessage("Invalid template study@1: its gestures are damaged, or from a later Myolake");
    assertThatThrownBy(() -> Template.in(STUDY.with(Map.of("template", "study"))))
        .hasMessageStartingWith("Invalid template study: the recipe has only its name");
  }
}
