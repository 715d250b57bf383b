package io.myolake.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.myolake.signal.feature.Feature;
import io.myolake.signal.quality.Flag;
import io.myolake.signal.window.FeatureWindow;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoiseWatchTest {
  private static final String FILTERED = "{filters: [heartbeat, notch, {band-pass: {low: 20}}]}";

  private static double[] emg(double rate, double seconds, long seed) {
    Random random = new Random(seed);
    double[] x = Feed.wave(rate, seconds, time -> 12 * random.nextGaussian());
    double[] shaped = new double[x.length];
    for (int i = 4; i < x.length; i++) {
      shaped[i] = (x[i] + x[i - 1] - x[i - 3] - x[i - 4]) / 2;
    }
    return shaped;
  }

  private static double bump(double time, double at, double width) {
    return Math.exp(-Math.pow((time - at) / width, 2) / 2);
  }

  private static double[] withHeart(double[] emg, double rate, int perMinute) {
    double beat = 60.0 / perMinute;
    return IntStream.range(0, emg.length)
        .mapToDouble(
            i -> {
              double time = (i / rate + 0.03 * Math.sin(i / rate)) % beat;
              return emg[i]
                  + 250
                      * (bump(time, 0.06, 0.012)
                          - 0.1 * bump(time, 0.03, 0.008)
                          - 0.2 * bump(time, 0.09, 0.01)
                          + 0.25
                              * bump(time, 0.06 + 0.25 * Math.sqrt(beat), 0.04 * Math.sqrt(beat)));
            })
        .toArray();
  }

  private static List<FeatureWindow> late(String recipe, double rate, double[] x) {
    return Feed.of(recipe, Signal.of("emg", rate, 1), x).windows.stream()
        .filter(window -> window.firstSample() > 10 * rate)
        .toList();
  }

  private static double share(List<FeatureWindow> windows, Flag flag) {
    return windows.stream()
        .mapToInt(window -> window.flags().contains(flag) ? 1 : 0)
        .average()
        .orElseThrow();
  }

  private static double rms(List<FeatureWindow> windows) {
    return windows.stream()
        .mapToDouble(window -> window.values().get(Feature.RMS)[0])
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"1000, 42", "1000, 60", "2000, 90", "500, 130", "1000, 170"})
  void aHeartbeatIsFlaggedAndFilteredAtAnyUsualRate(double rate, int perMinute) {
    double[] clean = emg(rate, 30, perMinute);
    double[] mixed = withHeart(clean, rate, perMinute);
    assertThat(share(late("{}", rate, mixed), Flag.HEARTBEAT)).isGreaterThan(0.95);
    assertThat(share(late("{}", rate, mixed), Flag.MOTION)).isLessThan(0.05);
    assertThat(rms(late(FILTERED, rate, mixed)))
        .isCloseTo(rms(late("{}", rate, clean)), withinPercentage(15));
  }

  @Test
  void theBurstsOfAWalkAreNeither() {
    double[] x = emg(1000, 300, 1);
    Arrays.setAll(x, i -> x[i] * (1 + 20 * bump(i % 1100, 300, 80)));
    List<FeatureWindow> windows = late("{}", 1000, x);
    assertThat(share(windows, Flag.HEARTBEAT)).isLessThan(0.005);
    assertThat(share(windows, Flag.HUM)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"1000, 150.2", "1925.926, 179.8", "2000, 300"})
  void flagsAreTheSameAcrossFramesAndRestores(double rate, double hertz) throws IOException {
    double[] x = withHeart(emg(rate, 12, 2), rate, 70);
    Arrays.setAll(x, i -> x[i] + 40 * Math.sin(2 * Math.PI * hertz * i / rate));
    Feed whole = Feed.of("{}", Signal.of("emg", rate, 1), x);
    Feed parts = new Feed("{}", Signal.of("emg", rate, 1));
    for (int from = 0; from < x.length; from += 137) {
      parts.take(new double[][] {x}, from, Math.min(x.length, from + 137)).restore();
    }
    assertThat(parts.finish().windows.stream().map(FeatureWindow::flags).toList())
        .isEqualTo(whole.windows.stream().map(FeatureWindow::flags).toList());
    assertThat(parts.minutes).isEqualTo(whole.minutes);
    assertThat(whole.minutes.get(0).shares().get(Flag.HUM)).isGreaterThan(0.6);
  }
}
