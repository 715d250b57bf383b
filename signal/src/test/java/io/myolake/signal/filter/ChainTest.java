package io.myolake.signal.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myolake.signal.Doubles;
import io.myolake.signal.Feed;
import io.myolake.signal.Signal;
import io.myolake.signal.recipe.Recipe;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChainTest {
  private static double[][] through(String filters, Signal signal, double[]... x) {
    Chain chain =
        new Chain(
            Recipe.parse("filters: [" + filters + "]").processing("emg").orElseThrow().filters(),
            signal,
            Mains.HZ_50);
    return chain.finish(chain.condition(x, 0, sample -> 23 + sample), 0);
  }

  private static Signal ring(String modality, int channels, Map<String, String> attributes) {
    return new Signal(modality, 1000, channels, true, null, attributes);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "scipy.csv", delimiter = ';')
  void designsHaveTheImpulseResponsesOfSciPy(String filter, double rate, String response) {
    double[] impulse = new double[252];
    impulse[1] = 1;
    double[] out = through(filter, Signal.of("emg", rate, 1), impulse)[0];

    assertThat(IntStream.of(0, 1, 5, 17, 60, 250).mapToDouble(i -> out[i + 1]).toArray())
        .containsExactly(
            Stream.of(response.split(" ")).mapToDouble(Double::parseDouble).toArray(),
            within(1e-9));
  }

  @Test
  void averagesStartFromTheFirstSampleAndAgainAfterAGap() {
    double[] x = {8, 8, 12, 12, 12, 12, Double.NaN, 4, 0};
    Signal signal = Signal.of("emg", 1000, 1);

    assertThat(through("{moving-average: {length: 4ms}}", signal, x)[0])
        .containsExactly(8, 8, 9, 10, 11, 12, Double.NaN, 4, 3);
    assertThat(through("{remove-offset: {length: 4ms}}, rectify", signal, x)[0])
        .containsExactly(0, 0, 3, 2, 1, 0, Double.NaN, 0, 3);
    assertThat(through("{smooth: {time-constant: 99.5ms}}", signal, x)[0][2])
        .isCloseTo(0.99 * 8 + 0.01 * 12, within(1e-6));
  }

  @Test
  void spatialFiltersFollowTheLayoutAndPassOverAMissingChannel() {
    double[][] x = {{1, 1}, {2, Double.NaN}, {4, 4}, {9, 10}};

    assertThat(through("common-average", ring("emg", 4, Map.of()), x))
        .isEqualTo(new double[][] {{-3, -4}, {-2, Double.NaN}, {0, -1}, {5, 5}});
    assertThat(
            Stream.of(
                    ring("emg", 4, Map.of()),
                    Signal.of("emg", 1000, 4),
                    ring("emg", 4, Map.of("modules", "2")))
                .map(
                    signal ->
                        Stream.of(through("neighbour-difference", signal, x))
                            .map(channel -> (int) channel[0])
                            .toList()))
        .containsExactly(List.of(-1, -2, -5, 8), List.of(-1, -2, -5, 5), List.of(-1, 1, -5, 5));
  }

  @Test
  void aRigidMotionLeavesTheRingAndAMusclesVibrationStays() {
    double[][] x = new double[32][];
    Arrays.setAll(
        x,
        channel ->
            new double[] {
              channel == 9 ? Double.NaN : 3 * Math.cos(2 * Math.PI * channel / 32 + 1),
              channel == 4 ? 1 : 0
            });
    double[][] out = through("rigid-motion", ring("mmg", 32, Map.of()), x);

    assertThat(out[0][0]).isCloseTo(0, within(1e-12));
    assertThat(out[4][1]).isCloseTo(30.0 / 32, within(1e-12));
    assertThat(through("rigid-motion", Signal.of("mmg", 1000, 32), x)).isEqualTo(x);
  }

  @Test
  void temperatureTakesItsCoefficientFromTheRecipeOrElseTheDevice() {
    Signal signal = ring("mmg", 1, Map.of("temperature-coefficient", "0.02"));

    assertThat(through("temperature", signal, new double[] {8})[0]).containsExactly(10);
    assertThat(
            through("{temperature: {coefficient: 0.1, reference: 13}}", signal, new double[] {8})[
                0])
        .containsExactly(4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void theBaselineFollowsDriftAtRestAndKeepsAMinutesHoldAcrossAGap(double noise) {
    Random random = new Random(2);
    double[] x =
        Feed.wave(
            20,
            200,
            t ->
                800 * (1 + 0.03 * Math.log10(5 + t))
                    + (t > 60 && t < 120 ? 300 : 0)
                    + noise * random.nextGaussian());
    x[90 * 20] = Double.NaN;
    double[] out = through("baseline", Signal.of("fmg", 20, 1), x)[0];

    assertThat(IntStream.of(30, 59, 125, 199).mapToObj(t -> Doubles.mean(out, 20 * t, 20 * t + 20)))
        .allMatch(rest -> Math.abs(rest) < 1.5);
    assertThat(Arrays.copyOfRange(out, 91 * 20, 120 * 20))
        .satisfies(
            hold ->
                assertThat(Arrays.stream(hold).allMatch(value -> value > 295 && value < 312))
                    .isTrue());
  }

  @Test
  void theBaselineRecoversFromAStartInAContractionAndFromALastingShift() {
    Random random = new Random(3);
    double[] x =
        Feed.wave(20, 200, t -> 800 + (t < 5 ? 300 : t > 20 ? 100 : 0) + random.nextGaussian());
    double[] out = through("baseline", Signal.of("fmg", 20, 1), x)[0];

    assertThat(
            IntStream.of(8, 130, 145)
                .mapToDouble(t -> Doubles.mean(out, 20 * t, 20 * t + 20))
                .toArray())
        .containsExactly(new double[] {0, 100, 0}, within(4.0));
  }
}
