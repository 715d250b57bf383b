package io.myolake.signal.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.myolake.signal.Feed;
import io.myolake.signal.Signal;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.window.Delivery;
import io.myolake.signal.window.FeatureWindow;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class QualityTest {
  private static final String ALL = "features: " + Arrays.toString(Feature.values());

  private final Random random = new Random(1);

  private double[] noise(double seconds, DoubleUnaryOperator added) {
    return Feed.wave(1000, seconds, t -> random.nextGaussian() + added.applyAsDouble(t));
  }

  private static String flagged(FeatureWindow window) {
    return window.channels().toString();
  }

  @Test
  void aFlatChannelGivesFlagsAndUndefinedValuesInNoOtherChannel() {
    FeatureWindow window =
        Feed.of(
                ALL,
                Signal.of("emg", 1000, 3),
                noise(1, t -> 0),
                Feed.wave(1000, 1, t -> 512.3),
                noise(1, t -> 0))
            .at(0.8);

    assertThat(flagged(window)).isEqualTo("{undefined={1}, flat={1}}");
    window
        .values()
        .forEach(
            (feature, values) -> {
              for (int i = 0; i < values.length; i++) {
                assertThat(
                        Float.isFinite(values[i])
                            || (Float.isNaN(values[i]) && 3 * i / values.length == 1))
                    .as(feature.toString())
                    .isTrue();
              }
            });
    assertThat(
            Stream.of(Feature.MNF, Feature.MFL, Feature.SKEW, Feature.SAMPEN, Feature.M0)
                .map(feature -> window.values().get(feature)[1]))
        .containsOnly(Float.NaN);
    assertThat(window.values().get(Feature.RMS)[1]).isZero();
  }

  @Test
  void eachFaultFlagsItsOwnChannel() {
    Signal signal =
        new Signal("emg", 1000, 7, true, "mV", Map.of("minimum", "-100", "maximum", "100"));
    Feed feed =
        Feed.of(
            "",
            signal,
            noise(2, t -> 0),
            noise(2, t -> 5 * Math.sin(2 * Math.PI * 50 * t)),
            noise(2, t -> 90 * Math.sin(2 * Math.PI * 50 * t)),
            noise(2, t -> 5 * Math.sin(2 * Math.PI * 4 * t)),
            Feed.wave(1000, 2, t -> t == 1.1 ? 100 : random.nextGaussian()),
            Feed.wave(1000, 2, t -> -100),
            Feed.wave(1000, 2, t -> t > 1.05 ? Double.NaN : random.nextGaussian()));

    assertThat(flagged(feed.at(1)))
        .isEqualTo(
            "{gap={6}, undefined={5}, flat={5}, clipping={4, 5}, lead-off={2, 5}, mains={1, 2}, motion={3}}");
    assertThat(feed.at(1.15).channels().get(Flag.CLIPPING).stream()).containsExactly(5);
    assertThat(feed.value(Feature.RMS, 0, 1.5)).isCloseTo(0.93, within(0.15));
    assertThat(feed.dropouts).containsExactly(new Dropout(1051, 2000, List.of(6), false));
  }

  @Test
  void clippingIsFoundWithoutARangeAndCleanSignalsGetNoFlag() {
    Feed feed =
        Feed.of(
            "",
            Signal.of("emg", 1000, 4),
            noise(60, t -> 0),
            Feed.wave(1000, 60, t -> Math.rint(2 * random.nextGaussian())),
            Feed.wave(1000, 60, t -> Math.rint(300 * random.nextGaussian())),
            Feed.wave(
                1000,
                60,
                t -> Math.max(-1, Math.min(1, (t < 30 ? 0.1 : 1.3) * random.nextGaussian()))));

    assertThat(feed.windows)
        .filteredOn(w -> w.firstSample() > 1000 && w.firstSample() < 29_800)
        .allMatch(w -> w.flags().isEmpty());
    assertThat(feed.windows)
        .filteredOn(w -> w.firstSample() >= 30_000)
        .allMatch(w -> w.channels().get(Flag.CLIPPING).toString().equals("{3}"));
  }

  @Test
  void anUnloadedForceCellIsNoFaultButAFrozenModuleIs() {
    Signal signal =
        new Signal(
            "fmg", 1000, 4, false, null, Map.of("modules", "2", "minimum", "0", "maximum", "4095"));

    assertThat(
            flagged(
                Feed.of(
                        "",
                        signal,
                        new double[2000],
                        noise(2, t -> 500),
                        new double[2000],
                        new double[2000])
                    .at(1.5)))
        .isEqualTo("{flat={2, 3}}");
  }

  @Test
  void minutesHaveTheTrueSharesAndSignalToNoise() {
    double[] x =
        Feed.wave(
            1000,
            190,
            t ->
                (t % 10 < 5 ? 1 : 10) * random.nextGaussian()
                    + 10 * Math.sin(2 * Math.PI * 60 * t));
    Arrays.fill(x, 50_000, 120_500, Double.NaN);
    Feed feed = new Feed("", Signal.of("emg", 1000, 1)).take(new double[][] {x}, 0, 50_000);
    feed.delivery =
        new Delivery(
            feed.delivery.micros(), feed.delivery.celsius(), feed.delivery.excitations(), 90, 7);
    feed.take(new double[][] {x}, 120_500, x.length).finish();

    assertThat(feed.minutes)
        .extracting(Minute::firstSample, Minute::samples, Minute::missing, Minute::lostPackets)
        .containsExactly(
            tuple(0L, 60_000, 10_000, 0L),
            tuple(120_000L, 60_000, 500, 7L),
            tuple(180_000L, 10_000, 0, 0L));
    Minute first = feed.minutes.get(0);
    assertThat(first.mainsShare()).isCloseTo(0.5, within(0.03));
    assertThat(first.shares().get(Flag.MAINS)).isCloseTo(0.5, within(0.03));
    assertThat(first.snr()).isCloseTo(20, within(1.5));
    assertThat(first.noise()).isCloseTo(0.9, within(0.1));
    assertThat(feed.dropouts).containsExactly(new Dropout(50_000, 120_500, List.of(0), true));
  }
}
