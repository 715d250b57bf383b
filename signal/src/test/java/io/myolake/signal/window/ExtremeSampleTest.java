package io.myolake.signal.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.signal.Doubles;
import io.myolake.signal.Feed;
import io.myolake.signal.Signal;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.quality.Dropout;
import io.myolake.signal.quality.Flag;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A value that no sensor gives must cost no more than a missing one. */
class ExtremeSampleTest {
  private static final int RATE = 500;
  private static final int AT = 2 * RATE + 7;

  /** Noise round a level, with a contraction from 6 to 7 s. */
  private static double[][] samples(int channels, double value) {
    Random random = new Random(1);
    double[][] x = new double[channels][];
    Arrays.setAll(
        x, c -> Feed.wave(RATE, 9, t -> 50 + random.nextGaussian() * (t > 6 && t < 7 ? 20 : 1)));
    x[0][AT] = value;
    return x;
  }

  private static Signal signal(String modality, int channels) {
    return new Signal(modality, RATE, channels, true, null, Map.of("creep", "0.05"));
  }

  private static List<String> values(Feed feed) {
    return feed.windows.stream()
        .filter(window -> window.firstSample() > AT)
        .map(window -> window.values().values().stream().map(Arrays::toString).toList().toString())
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "emg | 1 | 1e308 | {}",
        "emg | 8 | 3.4e38 | {}",
        "emg | 8 | -1e308 | {filters: [common-average, notch, remove-offset]}",
        "emg | 8 | 9.2e18 | {filters: [neighbour-difference, rectify, smooth]}",
        "emg | 2 | 1e13 | {filters: none, features: [tdar, mswt]}",
        "emg-envelope | 2 | 3.4e38 | {}",
        "fmg | 8 | 1e308 | {}",
        "mmg | 8 | -3.4e38 | {}",
        "eim | 2 | 3.4e38 | {}",
        "accel | 3 | 1e308 | {}",
        "temperature | 1 | 3.4e38 | {}"
      })
  void itIsFlaggedAndSpoilsNothingLater(String modality, int channels, double value, String yaml)
      throws IOException {
    Signal signal = signal(modality, channels);
    double[][] x = samples(channels, value);
    double[][] given = Doubles.copy(x);
    Feed feed = new Feed(yaml, signal);
    feed.processor.accept(0, given, feed.delivery, feed);
    feed.finish();
    assertThat(given).isDeepEqualTo(x);

    int size = feed.extractor().windowSamples();
    assertThat(feed.windows)
        .hasSameSizeAs(Feed.of(yaml, signal, samples(channels, 50)).windows)
        .allSatisfy(
            window -> {
              boolean covers = window.firstSample() <= AT && AT < window.firstSample() + size;
              assertThat(window.flags().contains(Flag.EXTREME)).isEqualTo(covers);
              float[] first = window.values().values().iterator().next();
              assertThat(Float.isNaN(first[0])).isEqualTo(covers);
            });
    assertThat(feed.dropouts).containsExactly(new Dropout(AT, AT + 1, List.of(0), false));
    assertThat(values(feed))
        .isEqualTo(values(Feed.of(yaml, signal, samples(channels, Double.NaN))));

    Feed cut = new Feed(yaml, signal);
    int[] ends = {0, 333, AT, AT + 1, AT + 40, x[0].length};
    for (int i = 1; i < ends.length; i++) {
      cut.take(x, ends[i - 1], ends[i]).restore();
    }
    assertThat(cut.finish().text()).isEqualTo(feed.text());
  }

  @Test
  void featuresQualityAndContractionsComeBackToThoseOfASoundRecording() {
    Feed sound = Feed.of("{}", signal("emg", 1), samples(1, 50));
    Feed feed = Feed.of("{}", signal("emg", 1), samples(1, 3.4e38));
    assertThat(feed.value(Feature.RMS, 0, 4) / sound.value(Feature.RMS, 0, 4))
        .isBetween(0.999, 1.001);
    assertThat(feed.at(4).flags()).isEmpty();
    assertThat(feed.minutes.get(0).snr() - sound.minutes.get(0).snr()).isBetween(-1.0, 1.0);
    assertThat(feed.contractions)
        .singleElement()
        .satisfies(
            found ->
                assertThat(found.onsetSample()).isEqualTo(sound.contractions.get(0).onsetSample()));
  }

  @Test
  void theLargestCountIsAnOrdinarySample() {
    Feed feed = Feed.of("{}", signal("emg", 1), samples(1, 0x1p32));
    assertThat(feed.dropouts).isEmpty();
    assertThat(feed.windows).noneMatch(window -> window.flags().contains(Flag.EXTREME));
  }
}
