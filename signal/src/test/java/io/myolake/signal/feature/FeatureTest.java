package io.myolake.signal.feature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.myolake.signal.recipe.Recipe;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeatureTest {
  private static float[] measure(String item, double rate, String unit, double[]... channels) {
    List<FeatureSpec> specs =
        Recipe.parse("features: [" + item + "]").processing("emg").orElseThrow().features();
    Feature feature = specs.get(0).feature();
    return feature.column(
        new FeatureSet(specs, channels[0].length, rate, channels.length, unit)
            .measure(channels, new BitSet(), new BitSet())
            .get(feature));
  }

  private static double[] noise(int size) {
    Random random = new Random(1);
    return IntStream.range(0, size).mapToDouble(i -> random.nextGaussian()).toArray();
  }

  /** Worked by hand. {@code SharedDataTest} holds all 50 to LibEMG's values. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mav | 1.666667", "rms | 2", "wl | 12", "zc | 2", "ssc | 3", "{ssc: {threshold: 1}} | 1",
            "mean | 0.666667", "mpk | 3", "var | 3.555556",
        "iav | 10", "act | 4", "isd | 24", "tm | 10.666667", "{tm: {order: 2}} | 4", "mavfd | 2.4",
            "mfl | 1.079181", "dasdv | 2.756810", "mdiff | 6.333333",
        "wamp | 4", "{wamp: {threshold: 3}} | 1", "ls | 1.266667", "mavslp | 1.333333",
            "mob | 1.258306", "cor | 0.031046", "slope | 228.571429"
      })
  void timeFeaturesFollowTheirDefinitions(String item, float expected) {
    assertThat(measure(item, 1000, null, new double[] {1, -2, 0, 3, 3, -1})[0])
        .isCloseTo(expected, withinPercentage(0.01));
  }

  @Property(seed = "5", tries = 50)
  void frequencyFeaturesAgreeWithADirectTransform(
      @ForAll @IntRange(min = 2, max = 300) int size, @ForAll long seed) {
    double[] x = new Random(seed).doubles(size, -1, 1).toArray();
    int padded = 2;
    while (padded < size) {
      padded *= 2;
    }
    double[] running = new double[padded / 2];
    double total = 0;
    double weighted = 0;
    for (int bin = 0; bin < running.length; bin++) {
      double re = 0;
      double im = 0;
      for (int i = 0; i < size; i++) {
        re += x[i] * Math.cos(2 * Math.PI * bin * i / padded);
        im += x[i] * Math.sin(2 * Math.PI * bin * i / padded);
      }
      total += re * re + im * im;
      weighted += (re * re + im * im) * bin * 500 / padded;
      running[bin] = total;
    }
    int median = 0;
    while (running[median] <= total / 2) {
      median++;
    }

    assertThat((double) measure("mnf", 500, null, x)[0]).isCloseTo(weighted / total, within(1e-4));
    assertThat(measure("mdf", 500, null, x)[0]).isEqualTo(median * 500f / padded);
    assertThat((double) measure("{sm: {order: 1}}", 500, null, x)[0])
        .isCloseTo(weighted / size / size, within(1e-4));
  }

  @Test
  void burgFindsTheModelThatMadeTheSignal() {
    double[] x = noise(4000);
    for (int i = 2; i < x.length; i++) {
      x[i] += 0.8 * x[i - 1] - 0.5 * x[i - 2];
    }

    assertThat(measure("{ar: {order: 3}}", 1000, null, x))
        .containsExactly(new float[] {-0.8f, 0.5f, 0}, within(0.04f));
    assertThat(measure("{cc: {order: 2}}", 1000, null, x))
        .containsExactly(new float[] {0.8f, -0.5f + 0.32f}, within(0.04f));
  }

  @Test
  void sampleEntropyOfNoiseIsWhatChanceGives() {
    // Two normal samples lie within half a standard deviation of each other with this probability.
    assertThat(
            (double)
                measure("{sampen: {dimension: 1, tolerance: 0.5}}", 1000, null, noise(2000))[0])
        .isCloseTo(-Math.log(0.2763), within(0.03));
  }

  @Test
  void defaultsFollowTheRateAndTheUnit() {
    double[] millivolts = Arrays.stream(noise(200)).map(value -> 0.002 * value).toArray();
    float steps = measure("wamp", 1000, "mV", millivolts)[0];

    assertThat(steps).isBetween(70f, 120f);
    assertThat(
            measure(
                "wamp", 1000, "µV", Arrays.stream(millivolts).map(value -> 1e3 * value).toArray()))
        .containsExactly(steps);
    assertThat(
            measure(
                "wamp", 1000, "V", Arrays.stream(millivolts).map(value -> 1e-3 * value).toArray()))
        .containsExactly(steps);
    assertThat(
            Stream.of(200, 500, 2000).map(rate -> measure("dftr", rate, null, millivolts).length))
        .containsExactly(1, 3, 6);
    assertThat(
            Stream.of(200, 1000, 2048).map(rate -> measure("weng", rate, null, millivolts).length))
        .containsExactly(6, 8, 10);
  }

  @Test
  void phasorsGiveTheDistancesOfAllPairs() {
    double[][] x = {{3, -3, 3, -3}, {4, 4, -4, -4}, {1, -1, 1, -1}, {0, 0, 0, 0}};
    float[] values = measure("rmsphasor", 1000, null, x);

    assertThat(values).hasSize(12);
    assertThat(IntStream.range(0, 3).mapToObj(pair -> Math.round(Math.exp(values[pair]))))
        .containsExactly(5L, 4L, 3L);
  }
}
