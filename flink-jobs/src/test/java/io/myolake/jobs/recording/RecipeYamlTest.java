package io.myolake.jobs.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.schemas.Modality;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecipeYamlTest {
  @TempDir Path folder;

  private Recipe read(String text) throws IOException {
    return RecipeYaml.read(Files.writeString(folder.resolve("recipe.yaml"), text), Map.of());
  }

  @Test
  void aRecipeReadsBackFromItsOwnText() throws IOException {
    Recipe recipe =
        read(
            """
            window: 0.25s
            mains: 60
            modalities:
              emg:
                filters:
                  - notch: {q: 60}
                  - high-pass: {cutoff: 0.5, order: 2}
                  - low-pass: {cutoff: 90}
              accel: {features: [rms], step: 100ms}
            """);
    assertThat(recipe.processing("accel").orElseThrow().features()).containsExactly(Feature.RMS);
    assertThat(read(recipe.toString()).id())
        .isEqualTo(recipe.id())
        .isNotEqualTo(Recipe.defaults().id());
    assertThat(RecipeYaml.stored(Recipe.defaults().toString()).id())
        .isEqualTo(Recipe.defaults().id());
  }

  @Test
  void recipesKnowTheModalitiesOfFrames() {
    assertThat(Recipe.MODALITIES)
        .isEqualTo(Arrays.stream(Modality.values()).map(Modality::toString).toList());
  }

  @Test
  void refusesBrokenOrEndlessYaml() {
    assertThatThrownBy(() -> read("step: 1s\nstep: 2s\n"))
        .hasMessage("Invalid YAML in line 2: found duplicate key step");
    assertThatThrownBy(() -> read("[".repeat(50_000)))
        .hasMessageContaining("more than the limit of 2000");
    assertThatThrownBy(() -> read("#".repeat(70_000)))
        .hasMessageContaining("larger than the limit of 65536 bytes");
    assertThatThrownBy(() -> read("window: &a [*a]"))
        .hasMessageStartingWith("Invalid window [...]");
  }
}
