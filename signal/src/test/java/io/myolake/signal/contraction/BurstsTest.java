package io.myolake.signal.contraction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.myolake.signal.Feed;
import io.myolake.signal.Signal;
import io.myolake.signal.quality.Flag;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BurstsTest {
  private final Random random = new Random(1);

  private double[] emg(double seconds, DoubleUnaryOperator size) {
    return Feed.wave(1000, seconds, t -> 500 + size.applyAsDouble(t) * random.nextGaussian());
  }

  @ParameterizedTest
  @ValueSource(strings = {"default", "none"})
  void findsOnsetOffsetAndPeakAndPassesOverASpikeAndALull(String filters) {
    Feed feed =
        Feed.of(
            "filters: " + filters,
            Signal.of("emg", 1000, 2),
            emg(12, t -> 5),
            emg(
                12,
                t ->
                    t > 2 && t < 2.03
                        ? 30
                        : t > 4 && t < 7 && (t < 5 || t > 5.15)
                            ? (t > 6 && t < 6.2 ? 40 : 10)
                            : t > 11 ? 10 : 1));

    assertThat(feed.contractions).extracting(Contraction::complete).containsExactly(true, false);
    Contraction found = feed.contractions.get(0);
    assertThat(found.onsetSample()).isBetween(3975L, 4050L);
    assertThat(found.offsetSample()).isBetween(6950L, 7050L);
    assertThat(found.peakSample()).isBetween(6000L, 6200L);
    assertThat(found.peak()).isBetween(33.0, 48.0);
    assertThat(found.peakChannel()).isEqualTo(1);
    assertThat(found.modalities()).containsExactly("emg");
    assertThat(found.fatigueSlope()).isNaN();
    assertThat(feed.contractions)
        .extracting(each -> each.flags().contains(Flag.MERGED))
        .containsExactly(true, false);
  }

  @Test
  void aLongHoldHasTheSlopeOfItsMedianFrequency() {
    double[] x =
        Feed.wave(
            1000,
            36,
            t ->
                random.nextGaussian()
                    + (t > 3 && t < 33
                        ? 50 * Math.sin(2 * Math.PI * (140 * (t - 3) - 0.4 * (t - 3) * (t - 3)))
                        : 0));
    Arrays.fill(x, 20_000, 20_100, Double.NaN);
    Feed feed = Feed.of("", Signal.of("emg", 1000, 1), x);

    assertThat(feed.contractions)
        .singleElement()
        .satisfies(
            hold -> {
              assertThat(hold.fatigueSlope()).isCloseTo(-0.8, within(0.02));
              assertThat(hold.medianFrequency()).isCloseTo(140, within(1.0));
              assertThat(hold.flags()).containsExactly(Flag.GAP);
            });
  }

  @Test
  void tenMinutesOfRestAndOneLoudElectrodeOfARingAreNoContraction() {
    double[][] x = new double[8][];
    Arrays.setAll(
        x,
        channel ->
            Feed.wave(
                200,
                600,
                t -> (channel == 2 && t > 100 ? 20 : 1 + t / 300) * random.nextGaussian()));

    assertThat(
            Feed.of("features: mav", new Signal("emg", 200, 8, true, null, Map.of()), x)
                .contractions)
        .isEmpty();
  }

  @Test
  void aLongGapCutsAContractionShort() {
    double[] x = emg(12, t -> t > 3 && t < 10 ? 10 : 1);
    Arrays.fill(x, 5000, 8000, Double.NaN);

    assertThat(Feed.of("", Signal.of("emg", 1000, 1), x).contractions)
        .extracting(
            found -> Math.round(found.onsetSample() / 1000.0),
            found -> Math.round(found.offsetSample() / 1000.0),
            Contraction::complete)
        .containsExactly(tuple(3L, 5L, false), tuple(8L, 10L, true));
  }
}
