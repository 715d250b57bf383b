package io.myolake.signal.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterTest {
  private static double[] tone(double hertz, double rate, int samples) {
    return IntStream.range(0, samples)
        .mapToDouble(i -> Math.sin(2 * Math.PI * hertz * i / rate))
        .toArray();
  }

  private static double gain(List<Biquad> sections, double hertz, double rate) {
    return sections.stream()
        .mapToDouble(s -> s.gain(2 * Math.PI * hertz / rate))
        .reduce(1, (a, b) -> a * b);
  }

  private static double peakOfLastSecond(double[] x) {
    return Arrays.stream(x, x.length - 1000, x.length).map(Math::abs).max().orElseThrow();
  }

  /**
   * A Butterworth response is 1 / sqrt(1 + w^2n), with w the frequency in the prototype's terms.
   */
  @Property(seed = "2", tries = 200)
  void designsHaveTheButterworthResponse(
      @ForAll @IntRange(min = 1, max = 10) int order,
      @ForAll @IntRange(min = 1, max = 200) int low,
      @ForAll @IntRange(min = 210, max = 495) int high,
      @ForAll @IntRange(min = 1, max = 499) int hertz) {
    double at = Math.tan(Math.PI * hertz / 1000);
    double from = Math.tan(Math.PI * low / 1000);
    double to = Math.tan(Math.PI * high / 1000);
    Function<Double, Double> ideal = w -> 1 / Math.sqrt(1 + Math.pow(w, 2 * order));
    assertThat(gain(Butterworth.lowPass(order, low, 1000), hertz, 1000))
        .isCloseTo(ideal.apply(at / from), within(1e-8));
    assertThat(gain(Butterworth.highPass(order, low, 1000), hertz, 1000))
        .isCloseTo(ideal.apply(from / at), within(1e-8));
    assertThat(gain(Butterworth.bandPass(order, low, high, 1000), hertz, 1000))
        .isCloseTo(ideal.apply((at * at - from * to) / (at * (to - from))), within(1e-8));
  }

  @Test
  void runsAsDesigned() {
    double[][] x = {tone(10, 1000, 4000), tone(110, 1000, 4000)};
    new Cascade(Butterworth.bandPass(3, 20, 450, 1000), 0, 2).apply(x, 0);
    assertThat(peakOfLastSecond(x[0]))
        .isCloseTo(gain(Butterworth.bandPass(3, 20, 450, 1000), 10, 1000), within(1e-3));
    assertThat(peakOfLastSecond(x[1])).isCloseTo(1, within(1e-3));
  }

  @Test
  void notchIsAsWideAsItsQSays() {
    List<Biquad> notch = List.of(Biquad.notch(50, 40, 1000));
    assertThat(gain(notch, 50, 1000)).isCloseTo(0, within(1e-9));
    assertThat(gain(notch, 50 + 50.0 / 80, 1000)).isCloseTo(Math.sqrt(0.5), within(0.005));
  }

  @Test
  void anOffsetGivesNoTransientAtTheStartOrAfterAGap() {
    double[][] x = {{6e4, 6e4, 6e4, Double.NaN, -7, -7}};
    double[][] smooth = {x[0].clone()};
    new MainsNotch(Mains.AUTO, 40, 1, 200, 1).apply(x, 0);
    new Cascade(Butterworth.highPass(3, 20, 200), 0, 1).apply(x, 0);
    new Cascade(Butterworth.lowPass(2, 5, 200), 1, 1).apply(smooth, 0);
    assertThat(x[0]).containsExactly(0, 0, 0, Double.NaN, 0, 0);
    assertThat(smooth[0]).containsExactly(6e4, 6e4, 6e4, Double.NaN, -7, -7);
  }

  @ParameterizedTest
  @CsvSource({"50, 1000", "60, 1000", "50.2, 200", "59.8, 250", "60, 1259.259"})
  void findsHumInOneNoisyChannelOfMany(double hertz, double rate) {
    Random random = new Random(3);
    int samples = (int) (5 * rate);
    double[][] x = new double[8][];
    Arrays.setAll(
        x,
        channel ->
            IntStream.range(0, samples).mapToDouble(i -> 500 + random.nextGaussian()).toArray());
    double[] hum = tone(hertz, rate, samples);
    Arrays.setAll(x[5], i -> x[5][i] + 2 * hum[i]);
    Filter notch = new MainsNotch(Mains.AUTO, 40, 1, rate, 8);
    notch.apply(x, 0);
    assertThat(notch.mains()).hasValue((int) Math.round(hertz));
  }

  @Test
  void findsNoHumInAnHourOfNoise() {
    Random random = new Random(4);
    Filter notch = new MainsNotch(Mains.AUTO, 40, 1, 200, 8);
    double[][] x = new double[8][];
    Arrays.setAll(
        x,
        channel -> IntStream.range(0, 720_000).mapToDouble(i -> random.nextGaussian()).toArray());
    notch.apply(x, 0);
    assertThat(notch.mains()).isEmpty();
  }

  @Test
  void keepsTheOtherFrequencyOnceItIsSure() {
    double[][] x = {tone(60, 1000, 6000), tone(50, 1000, 6000)};
    Arrays.fill(x[1], 0, 2000, 0);
    new MainsNotch(Mains.AUTO, 40, 1, 1000, 2).apply(x, 0);
    assertThat(peakOfLastSecond(x[0])).isLessThan(1e-6);
    assertThat(peakOfLastSecond(x[1])).isGreaterThan(0.95);
  }
}
