package io.myolake.signal.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.signal.feature.Feature;
import io.myolake.signal.feature.FeatureSpec;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RecipeTest {
  private static Recipe emg(Map<String, Object> settings) {
    return Recipe.of(Map.of("modalities", Map.of("emg", settings)));
  }

  @Test
  void theSameProcessingHasTheSameId() {
    Recipe spelledOut =
        emg(
            Map.of(
                "window",
                "0.2s",
                "features",
                List.of("mdf", "mnf", "ssc", "zc", "wl", "rms", "MAV", "mav"),
                "filters",
                List.of("notch", Map.of("band-pass", Map.of("low", 20.0, "high", "auto")))));
    assertThat(spelledOut.id()).isEqualTo(Recipe.defaults().id()).hasSize(12);
    assertThat(Recipe.of(Map.of("mains", 50)).id())
        .isEqualTo(Recipe.of(null, Map.of("mains", "50")).id())
        .isNotEqualTo(Recipe.defaults().id());
  }

  @Test
  void flagsWinOverAModalityWhichWinsOverTheTopLevel() {
    Map<String, Object> file =
        Map.of(
            "window",
            "1s",
            "step",
            "1s",
            "modalities",
            Map.of("emg", Map.of("window", "300ms", "step", "30ms")));
    Recipe recipe =
        Recipe.of(file, Map.of("step", "10ms", "filters", "none", "features", "wl, mav"));
    assertThat(recipe.processing("emg"))
        .hasValue(
            new Processing(
                Duration.ofMillis(300),
                Duration.ofMillis(10),
                List.of(),
                List.of(FeatureSpec.of(Feature.MAV), FeatureSpec.of(Feature.WL))));
    assertThat(recipe.processing("emg-envelope").orElseThrow().window()).hasSeconds(1);
    assertThat(recipe.processing("accel").orElseThrow().features())
        .as("features for muscles pass it by")
        .containsExactly(FeatureSpec.of(Feature.MEAN));
    assertThat(recipe.processing("other")).isEmpty();
  }

  @Test
  void suggestsWhatWasMeant() {
    assertThatThrownBy(() -> Recipe.of(null, Map.of("features", "rms,mva")))
        .hasMessage("Unknown feature \"mva\": did you mean \"mav\"?");
    assertThatThrownBy(() -> emg(Map.of("windwo", "1s")))
        .hasMessage("Unknown recipe key \"windwo\" in modalities.emg: did you mean \"window\"?");
    assertThatThrownBy(() -> Recipe.of(Map.of("mains", 55)))
        .hasMessage("Unknown mains \"55\": use one of auto, 50, 60");
  }

  @Test
  void namesTheSettingThatIsInvalid() {
    assertThatThrownBy(() -> Recipe.of(Map.of("window", 200)))
        .hasMessage("Invalid window 200: write a length with its unit, such as 200ms or 1.5s");
    assertThatThrownBy(() -> emg(Map.of("filters", List.of("high-pass"))))
        .hasMessage(
            "Missing modalities.emg.filters.high-pass.cutoff: must be a number from 0.001 to 500000");
    assertThatThrownBy(() -> Recipe.of(Map.of("version", 2)))
        .hasMessage("Invalid version 2: this Myolake reads recipes up to version 1");
  }
}
