package io.myolake.signal.recipe;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.settings.Arguments;
import io.myolake.settings.Parameter;
import io.myolake.settings.Setting;
import io.myolake.settings.Yaml;
import io.myolake.signal.filter.FilterKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows, savepoints and models name a recipe by its id, so a released id never changes. */
class RecipeIdTest {
  private static final Parameter<Duration> ADDED =
      Parameter.length("added", "").byDefault(Duration.ofSeconds(1));

  /** The keys in another order, and one more. */
  private static List<Parameter<?>> extended(List<Parameter<?>> keys) {
    List<Parameter<?>> more = new ArrayList<>(keys);
    more.add(ADDED);
    Collections.reverse(more);
    return more;
  }

  /** As a release would read it that has one more key everywhere, and a new section. */
  private static Recipe later(String yaml) {
    Map<String, List<Parameter<?>>> keys = Keys.bySection();
    keys.put("later", List.of());
    keys.replaceAll((section, own) -> extended(own));
    return new Recipe(Setting.of(Yaml.parse(yaml)), Setting.of(Map.of()), keys);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "released-ids.txt", delimiter = '|', maxCharsPerColumn = 1 << 16)
  void releasedIdsAndTextsStayAlsoWhenKeysAreAdded(String id, String given, String stored) {
    String yaml = Recipe.NAMES.contains(given) ? Recipe.builtIn(given) : given;
    assertThat(List.of(Recipe.parse(yaml), Recipe.parse(stored), later(yaml), later(stored)))
        .allSatisfy(
            recipe -> {
              assertThat(recipe).hasToString(stored);
              assertThat(recipe.id()).isEqualTo(id);
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"added: %s", "quality: {added: %s}", "later: {added: %s}"})
  void anAddedKeyCountsOnlyWhereItDiffersFromItsDefault(String yaml) {
    assertThat(later(yaml.formatted("1000ms")).id()).isEqualTo(Recipe.defaults().id());
    Recipe other = later(yaml.formatted("2s"));
    assertThat(other.id()).isNotEqualTo(Recipe.defaults().id());
    assertThat(later(other.toString()).id()).isEqualTo(other.id());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "NOTCH | 1s | {notch: {q: 40, harmonics: 1}}",
        "NOTCH | 2s | {notch: {q: 40, harmonics: 1, added: 2s}}",
        "RECTIFY | 1s | rectify",
        "RECTIFY | 2s | {rectify: {added: 2s}}"
      })
  void soDoesOneOfAnItemInAList(FilterKind filter, String value, String text) {
    List<Parameter<?>> keys = extended(filter.parameters());
    Arguments arguments = new Arguments(keys, Setting.of(Map.of("added", value)));
    assertThat(Yaml.flow(RecipeText.item(filter.toString(), keys, arguments))).isEqualTo(text);
  }
}
