package io.myolake.signal.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RecipeYamlTest {
  private static final String OWN =
      """
      window: 0.25s
      mains: 60
      contractions: {threshold: 4, pause: 1s}
      modalities:
        emg:
          filters: [{notch: {q: 60, harmonics: 3}}, common-average, {high-pass: {cutoff: 0.5}}]
          features: [tdar, {ar: {order: 6}}, {mswt: {levels: 3}}, {dftr: {bands: [20, 50.5, 90]}}]
        mmg: {features: none}
        other: {features: [rms], step: 100ms}
      """;

  static Stream<String> recipes() {
    return Stream.concat(Stream.of("", OWN), Recipe.NAMES.stream().map(Recipe::builtIn));
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void aRecipeReadsBackFromItsJsonAndFromItsExplanation(String yaml) {
    Recipe recipe = Recipe.parse(yaml);

    assertThat(Recipe.parse(recipe.toString()).id()).isEqualTo(recipe.id());
    assertThat(Recipe.parse(recipe.explained()).id()).isEqualTo(recipe.id());
    assertThat(recipe.id().equals(Recipe.defaults().id())).isEqualTo(yaml.isEmpty());
  }

  @Test
  void groupsStandForTheirFeaturesAndPassTheirSettingsOn() {
    Recipe recipe = Recipe.parse(OWN);

    assertThat(recipe.processing("emg").orElseThrow().features())
        .extracting(spec -> spec.feature() + "" + spec.arguments())
        .containsExactly(
            "mav{}",
            "wl{}",
            "zc{}",
            "ssc{threshold: 0}",
            "dftr{bands: [20, 50.5, 90]}",
            "ar{order: 6}",
            "weng{levels: 3}",
            "wv{levels: 3}",
            "wwl{levels: 3}",
            "went{levels: 3}");
    assertThat(recipe.processing("mmg")).isEmpty();
    assertThat(recipe.explained()).containsPattern("harmonics: 3 +# How many multiples");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "features: [{ar: {order: 0}}] | Invalid features.ar.order 0: must be a whole number from 1 to 32",
        "features: [{mav: {order: 2}}] | Invalid features.mav {...}: it takes no settings",
        "features: [{ar: {order: 2}}, {ar: {order: 3}}] | Invalid features.ar {...}: ar has one column, and so can have only one set of settings",
        "features: [{dftr: {bands: [90, 20]}}] | Invalid features.dftr.bands [...]: must be 2 to 65 rising frequencies",
        "filters: [{decimate: {rate: 25}}, rectify] | Invalid filters [...]: decimate must be the last filter",
        "filters: [{notch: {harmonic: 2}}] | Unknown key \"harmonic\" in filters.notch: did you mean \"harmonics\"?",
        "quality: {mains-share: 50} | Invalid quality.mains-share 50: must be a number from 0 to 1"
      })
  void namesWhatIsWrong(String yaml, String message) {
    assertThatThrownBy(() -> Recipe.parse(yaml)).hasMessage(message);
  }
}
