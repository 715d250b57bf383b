package io.myolake.signal.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.myolake.signal.Feed;
import io.myolake.signal.Signal;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.quality.Flag;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamProcessorTest {
  private static final List<String> CASES =
      List.of(
          "emg|{}",
          "emg|{features: [htd, change], filters: [notch, remove-offset, common-average, rectify, moving-average, {decimate: {rate: 100}}]}",
          "emg-envelope|{}",
          "fmg|{}",
          "mmg|{}",
          "eim|{}",
          "accel|{}");

  private static Signal emg(int channels) {
    return Signal.of("emg", 200, channels);
  }

  /** Noise with hum, which is much stronger from the third second to the tenth of every 15. */
  private static double[][] bursts(long seed, int channels, int samples) {
    Random random = new Random(seed);
    double[][] x = new double[channels][samples];
    for (double[] channel : x) {
      Arrays.setAll(
          channel,
          i ->
              30
                  + (i % 3000 > 600 && i % 3000 < 2000
                      ? 100 + 20 * random.nextGaussian()
                      : random.nextGaussian())
                  + 2 * Math.sin(2 * Math.PI * 60 * i / 200));
    }
    return x;
  }

  private static void take(Feed feed, double[][] x, int from, int to) {
    for (int i = from; i < to; i++) {
      feed.extractor().labels().add("g" + i / 170, i, 1);
    }
    feed.take(x, from, to);
  }

  @Property(seed = "6", tries = 70)
  void givesTheSameResultsForAnyBlocksAndAcrossRestores(
      @ForAll long seed,
      @ForAll @IntRange(min = 20, max = 400) int window,
      @ForAll @IntRange(min = 10, max = 400) int step)
      throws IOException {
    Random random = new Random(seed);
    String[] chosen = CASES.get(random.nextInt(CASES.size())).split("\\|");
    String yaml =
        "{window: %dms, step: %dms, modalities: {%s: %s}}"
            .formatted(window + 20, step, chosen[0], chosen[1]);
    Signal signal =
        new Signal(chosen[0], 200, 3, true, null, Map.of("creep", "0.03", "excitation", "5000"));
    int samples = 13_000;
    double[][] x = bursts(seed, 3, samples);
    x[1][random.nextInt(samples)] = Double.NaN;
    int gap = 1 + random.nextInt(samples - 500);
    int gapEnd = gap + 1 + random.nextInt(400);
    Arrays.stream(x).forEach(channel -> Arrays.fill(channel, gap, gapEnd, Double.NaN));
    Feed whole = new Feed(yaml, signal);
    take(whole, x, 0, samples);

    Feed pieces = new Feed(yaml, signal);
    // Here the gap is skipped between two blocks, rather than sent as NaN.
    for (int from = 0; from < samples; ) {
      int to = Math.min(from + 1 + random.nextInt(300), from < gap ? gap : samples);
      take(pieces, x, from, to);
      from = to == gap ? gapEnd : to;
      pieces.restore();
    }

    assertThat(pieces.finish().text()).isNotEmpty().isEqualTo(whole.finish().text());
    assertThat(pieces.extractor().mains()).isEqualTo(whole.extractor().mains());
  }

  @Test
  void countsOnlyWholeWindowsAndNeverReadsAhead() {
    double[][] x = bursts(1, 2, 1009);
    Feed all = Feed.of("", emg(2), x);

    assertThat(all.windows)
        .extracting(FeatureWindow::firstSample)
        .isEqualTo(LongStream.rangeClosed(0, 96).map(k -> 10 * k).boxed().toList());
    assertThat(new Feed("", emg(2)).take(x, 0, 60).text()).isEqualTo(all.text().subList(0, 3));
  }

  @Test
  void afterAGapFiltersRestartAndWindowsKeepTheirGrid() {
    double[][] x = bursts(2, 1, 1000);
    x[0][499] = Double.NaN;
    List<FeatureWindow> windows = Feed.of("mains: 60", emg(1), x).windows;

    assertThat(windows).extracting(FeatureWindow::firstSample).containsSequence(450L, 500L, 510L);
    assertThat(windows.get(45).flags()).doesNotContain(Flag.GAP, Flag.WARM_UP);
    assertThat(windows.get(46).flags()).contains(Flag.GAP, Flag.WARM_UP);
    assertThat(windows.get(windows.size() - 1).flags()).isEmpty();
    assertThat(windows.get(46).values().get(Feature.RMS))
        .isEqualTo(
            Feed.of("mains: 60", emg(1), Arrays.copyOfRange(x[0], 500, 540))
                .windows
                .get(0)
                .values()
                .get(Feature.RMS));
  }

  @Test
  void aWindowHasTheLabelOfMostOfItsSamples() {
    Feed feed = new Feed("{filters: none, quality: {mains-share: 1, hum-share: 1}}", emg(1));
    feed.extractor().labels().add("rest", 0, 45);
    feed.extractor().labels().add("fist", 45, 30);
    feed.extractor().positions().add("up", 0, 120);
    List<FeatureWindow> windows = feed.take(bursts(4, 1, 120), 0, 120).windows;

    assertThat(windows)
        .extracting(FeatureWindow::label)
        .containsExactly("rest", "rest", "rest", "fist", "fist", "fist", null, null, null);
    assertThat(windows).extracting(FeatureWindow::position).containsOnly("up");
    assertThat(windows)
        .filteredOn(w -> w.flags().isEmpty())
        .extracting(FeatureWindow::firstSample)
        .containsExactly(0L, 80L);
  }

  @Test
  void benattisRecipeGivesHisEnvelopeAt25Hertz() {
    double[] x = Feed.wave(1000, 4, t -> 7 + Math.sin(2 * Math.PI * 130 * t) * (t < 2 ? 0 : 1));
    Feed feed = Feed.of(Recipe.builtIn("benatti"), Signal.of("emg", 1000, 1), x);

    assertThat(feed.windows)
        .extracting(FeatureWindow::firstSample)
        .hasSize(100)
        .startsWith(0L, 40L);
    assertThat(feed.value(Feature.MAV, 0, 1.96)).isZero();
    assertThat(feed.value(Feature.MAV, 0, 2.08))
        .isCloseTo(2 / Math.PI * (1 - Math.pow(0.99, 120)), within(0.01));
    assertThat(feed.value(Feature.MAV, 0, 3.5)).isCloseTo(2 / Math.PI, within(0.01));
  }

  @Test
  void defaultLengthsStretchForASlowStream() {
    FeatureExtractor slow = new Feed("", Signal.of("fmg", 2, 4)).extractor();

    assertThat(List.of(slow.windowSamples(), slow.stepSamples())).containsExactly(2, 1);
  }

  @Test
  void impedanceSettlesAfterEachChangeOfExcitationAndRestsAnew() {
    Random random = new Random(1);
    double[] x =
        Feed.wave(
            140,
            20,
            t ->
                (t < 10 ? 80 : 60)
                    + (t > 4 && t < 7 ? 2 : t > 14 && t < 17 ? -1 : 0)
                    + (t % 10 < 0.4 ? 30 : 0)
                    + 0.05 * random.nextGaussian());
    Feed feed = new Feed("", Signal.of("eim", 140, 1));
    feed.delivery =
        new Delivery(
            feed.delivery.micros(),
            feed.delivery.celsius(),
            new TreeMap<>(Map.of(0L, 1e4, 1400L, 5e4)),
            0,
            0);
    feed.take(new double[][] {x}, 0, x.length);

    assertThat(feed.windows)
        .filteredOn(window -> window.flags().contains(Flag.SETTLING))
        .hasSize(10 + 13)
        .allMatch(window -> Float.isNaN(window.values().get(Feature.MEAN)[0]));
    assertThat(List.of(feed.at(6).excitation(), feed.at(16).excitation()))
        .containsExactly(1e4, 5e4);
    assertThat(feed.value(Feature.MEAN, 0, 6)).isCloseTo(82, within(0.05));
    assertThat(feed.value(Feature.CHANGE, 0, 6)).isCloseTo(2, within(0.1));
    assertThat(feed.value(Feature.CHANGE, 0, 12)).isCloseTo(0, within(0.05));
    assertThat(feed.value(Feature.CHANGE, 0, 16)).isCloseTo(-1, within(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1000 | filters: [{band-pass: {low: 20, high: 500}}] | Invalid band-pass high 500 Hz: must be below half the rate of 1000 Hz",
        "1000 | filters: [{band-pass: {low: 90, high: 20}}] | Invalid band-pass low 90 Hz: must be below its high of 20 Hz",
        "30 | mains: auto | Invalid band-pass low 20 Hz: must be below half the rate of 30 Hz",
        "100 | mains: 60 | Invalid mains 60 Hz: must be below half the rate of 100 Hz",
        "200 | window: 3ms | Invalid window 3ms: shorter than 2 samples at 200 Hz",
        "200 | {window: 20ms, features: [ar]} | Invalid feature ar: it needs a window of 9 samples, and the window has 4 at 200 Hz",
        "150 | features: [dftr] | Invalid feature dftr: its bands must end below half the rate of 150 Hz",
        "1000 | {window: 4ms, features: [dftr]} | Invalid feature dftr: a window of 4 samples has no frequency in the band from 20 Hz",
        "1000 | {window: 5s, features: [sampen]} | Invalid feature sampen: the window has 5000 samples, and its limit is 4096",
        "1000 | features: [wlphasor] | Invalid feature wlphasor: it compares channels, and the stream has one",
        "1000 | filters: [common-average] | Invalid filter common-average: it compares channels, and the stream has one",
        "20 | filters: [{decimate: {rate: 25}}] | Invalid decimate rate 25 Hz: must not be above the rate of 20 Hz"
      })
  void refusesARecipeThatIsImpossibleForTheStream(double rate, String yaml, String message) {
    assertThatThrownBy(() -> new Feed(yaml, Signal.of("emg", rate, 1))).hasMessage(message);
  }
}
