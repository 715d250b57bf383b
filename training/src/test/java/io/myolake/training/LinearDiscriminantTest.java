package io.myolake.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LinearDiscriminantTest {
  private final Random random = new Random(1);

  /** The second input is noise that the first shares, and the third is constant. */
  private List<double[]> examples(int count, double centre) {
    return Stream.generate(
            () -> {
              double noise = 1000 * random.nextGaussian();
              return new double[] {centre + 100 * random.nextGaussian() + noise, noise, 7};
            })
        .limit(count)
        .toList();
  }

  @Test
  void reachesTheBayesRateWhateverTheSizesOfTheClasses() {
    LinearDiscriminant model =
        LinearDiscriminant.fit(Map.of("a", examples(5000, 0), "b", examples(500, 200)));
    // Means that lie two standard deviations apart are told apart 84.1 % of the time.
    assertThat(model.balancedAccuracy(Map.of("a", examples(2000, 0), "b", examples(8000, 200))))
        .isCloseTo(0.841, within(0.015));
  }

  @Test
  void refusesASingleLabel() {
    assertThatThrownBy(() -> LinearDiscriminant.fit(Map.of("a", examples(5, 0))))
        .hasMessage("Cannot fit a classifier to the labels [a]: it needs two or more");
  }
}
