package io.myolake.signal.correction;

import static io.myolake.signal.correction.Wearer.ALL;
import static io.myolake.signal.correction.Wearer.REST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.signal.correction.Wearer.Row;
import io.myolake.signal.correction.Wearer.Take;
import io.myolake.signal.correction.internal.key.LabelPolicy;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.recipe.Recipe;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LabelPolicyTest {
  /** A first round with its true labels, and two more with labels from {@code naming}. */
  private static Take session(String policy, IntUnaryOperator naming, boolean restores) {
    Wearer wearer = Wearer.withReference(1);
    wearer.restores = restores;
    Take take =
        wearer.take(
            new Wearing("later", null, false),
            Wearer.RECIPE.with(Map.of("correction-labels", policy)),
            8,
            true);
    take.rotation = 90;
    take.labelled = true;
    take.rounds(1, ALL);
    take.naming = naming;
    take.rounds(2, ALL);
    return take;
  }

  private static List<String> values(Take take) {
    return take.rows.stream()
        .map(row -> Arrays.toString(row.corrected().values().get(Feature.MAV)))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "reference, LABEL_FREE, 0",
    "rounds:1, CALIBRATED, 260",
    "recording:other, LABEL_FREE, 0"
  })
  void permutingTheWithheldLabelsChangesNoValue(String policy, Correction.Method method, int seen) {
    Take right = session(policy, gesture -> gesture, false);
    Take permuted = session(policy, gesture -> gesture == REST ? 2 : gesture - 1, true);

    assertThat(values(permuted)).isEqualTo(values(right));
    assertThat(right.last().method()).isEqualTo(method);
    assertThat(right.details.labels()).isEqualTo(policy);
    assertThat(right.rows).filteredOn(Row::labelSeen).hasSize(seen);
  }

  @Test
  void withAllLabelsItDoes() {
    assertThat(values(session("all", gesture -> gesture == REST ? 2 : gesture - 1, false)))
        .isNotEqualTo(values(session("all", gesture -> gesture, false)));
  }

  @ParameterizedTest
  @CsvSource({
    "calibration, calibration, true",
    "calibration, calibration.csv, false",
    "*cal*, day2/cal-1.csv, true",
    "a*a, a, false",
    "a*b*c, a.c.b, false",
    "a.c, abc, false",
    "*, x, true"
  })
  void aPatternHasOnlyTheStar(String pattern, String recording, boolean matches) {
    assertThat(new LabelPolicy("recording:" + pattern).allowsRecording(recording))
        .isEqualTo(matches);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rounds:0", "rounds:x", "recording:", "some"})
  void aWrongValueIsNamed(String value) {
    assertThatThrownBy(() -> Recipe.of(null, Map.of("correction-labels", value)))
        .hasMessageStartingWith(
            "Invalid correction-labels " + value + ": use all, reference, rounds:N");
  }

  @Test
  void aPatternComesBackFromTheRecipesTexts() {
    Recipe recipe = Recipe.of(null, Map.of("correction-labels", "recording:* #1: \"a\""));

    assertThat(Recipe.parse(recipe.explained()).id()).isEqualTo(recipe.id());
    assertThat(Recipe.parse(recipe.toString()).correctionLabels())
        .isEqualTo(recipe.correctionLabels());
  }
}
