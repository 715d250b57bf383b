package io.myolake.signal.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.signal.feature.Feature;
import io.myolake.signal.recipe.Recipe;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class FeatureExtractorTest {
  private static FeatureExtractor extractor(int channels, Map<String, String> flags) {
    return FeatureExtractor.of(Recipe.of(null, flags), "emg", 200, channels).orElseThrow();
  }

  private static double[][] noisyHum(long seed, int channels, int samples) {
    Random random = new Random(seed);
    double[][] x = new double[channels][samples];
    for (double[] channel : x) {
      Arrays.setAll(
          channel, i -> 30 + random.nextGaussian() + 2 * Math.sin(2 * Math.PI * 60 * i / 200));
    }
    return x;
  }

  private static List<FeatureWindow> feed(
      FeatureExtractor extractor, double[][] x, int from, int to) {
    List<FeatureWindow> windows = new ArrayList<>();
    for (int i = from; i < to; i++) {
      extractor.labels().add("g" + i / 170, i, 1);
    }
    extractor.accept(
        from,
        Arrays.stream(x).map(c -> Arrays.copyOfRange(c, from, to)).toArray(double[][]::new),
        windows::add);
    return windows;
  }

  private static List<String> text(List<FeatureWindow> windows) {
    return windows.stream()
        .map(
            w ->
                w.firstSample()
                    + " "
                    + w.label()
                    + w.flags()
                    + w.values().values().stream().map(Arrays::toString).toList())
        .toList();
  }

  @Property(seed = "6", tries = 60)
  void givesTheSameWindowsForAnyBlocksAndAcrossRestores(
      @ForAll long seed,
      @ForAll @IntRange(min = 10, max = 400) int window,
      @ForAll @IntRange(min = 5, max = 400) int step)
      throws IOException {
    Map<String, String> flags = Map.of("window", window + "ms", "step", step + "ms");
    Random random = new Random(seed);
    double[][] x = noisyHum(seed, 3, 1500);
    x[1][random.nextInt(1500)] = Double.NaN;
    int gap = 1 + random.nextInt(1200);
    int gapEnd = gap + 1 + random.nextInt(200);
    Arrays.stream(x).forEach(channel -> Arrays.fill(channel, gap, gapEnd, Double.NaN));
    FeatureExtractor whole = extractor(3, flags);
    List<FeatureWindow> expected = feed(whole, x, 0, 1500);

    List<FeatureWindow> pieces = new ArrayList<>();
    FeatureExtractor extractor = extractor(3, flags);
    // Here the gap is skipped between two blocks, rather than sent as NaN.
    for (int from = 0; from < 1500; ) {
      int to = Math.min(from + 1 + random.nextInt(90), from < gap ? gap : 1500);
      pieces.addAll(feed(extractor, x, from, to));
      from = to == gap ? gapEnd : to;
      ByteArrayOutputStream state = new ByteArrayOutputStream();
      extractor.write(new DataOutputStream(state));
      extractor = extractor(3, flags);
      extractor.read(new DataInputStream(new ByteArrayInputStream(state.toByteArray())));
    }
    assertThat(text(pieces)).isNotEmpty().isEqualTo(text(expected));
    assertThat(extractor.mains()).isEqualTo(whole.mains()).hasValue(60);
  }

  @Test
  void countsOnlyWholeWindowsAndNeverReadsAhead() {
    double[][] x = noisyHum(1, 2, 1009);
    List<FeatureWindow> all = feed(extractor(2, Map.of()), x, 0, 1009);
    assertThat(all)
        .extracting(FeatureWindow::firstSample)
        .isEqualTo(LongStream.rangeClosed(0, 96).map(k -> 10 * k).boxed().toList());
    assertThat(text(feed(extractor(2, Map.of()), x, 0, 60))).isEqualTo(text(all.subList(0, 3)));
  }

  @Test
  void afterAGapFiltersRestartAndWindowsKeepTheirGrid() {
    double[][] x = noisyHum(2, 1, 1000);
    x[0][499] = Double.NaN;
    Map<String, String> flags = Map.of("mains", "60");
    List<FeatureWindow> windows = feed(extractor(1, flags), x, 0, 1000);
    assertThat(windows).extracting(FeatureWindow::firstSample).containsSequence(450L, 500L, 510L);
    assertThat(windows.get(45).flags()).isEmpty();
    assertThat(windows.get(46).flags()).contains(Flag.GAP, Flag.WARM_UP);
    assertThat(windows.get(windows.size() - 1).flags()).isEmpty();
    FeatureWindow fresh =
        feed(extractor(1, flags), new double[][] {Arrays.copyOfRange(x[0], 500, 540)}, 0, 40)
            .get(0);
    assertThat(windows.get(46).values().get(Feature.RMS))
        .isEqualTo(fresh.values().get(Feature.RMS));
  }

  @Test
  void aFlatOrMissingChannelLeavesTheOthersWorking() {
    double[][] x = noisyHum(3, 3, 40);
    Arrays.fill(x[0], 512);
    x[1][20] = Double.NaN;
    FeatureWindow window = feed(extractor(3, Map.of()), x, 0, 40).get(0);
    assertThat(window.flags()).contains(Flag.UNDEFINED, Flag.GAP);
    assertThat(window.values().get(Feature.RMS)).startsWith(0, Float.NaN);
    assertThat(window.values().get(Feature.MNF)).startsWith(Float.NaN, Float.NaN);
    assertThat(window.values().get(Feature.MNF)[2]).isBetween(20f, 100f);
  }

  @Test
  void aWindowHasTheLabelOfMostOfItsSamples() {
    FeatureExtractor extractor = extractor(1, Map.of("filters", "none"));
    extractor.labels().add("rest", 0, 45);
    extractor.labels().add("fist", 45, 30);
    extractor.positions().add("up", 0, 120);
    List<FeatureWindow> windows = new ArrayList<>();
    extractor.accept(0, noisyHum(4, 1, 120), windows::add);
    assertThat(windows)
        .extracting(FeatureWindow::label)
        .containsExactly("rest", "rest", "rest", "fist", "fist", "fist", null, null, null);
    assertThat(windows).extracting(FeatureWindow::position).containsOnly("up");
    assertThat(windows)
        .filteredOn(w -> w.flags().isEmpty())
        .extracting(FeatureWindow::firstSample)
        .containsExactly(0L, 80L);
  }
}
