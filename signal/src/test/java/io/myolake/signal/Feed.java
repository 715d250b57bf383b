package io.myolake.signal;

import io.myolake.signal.contraction.Contraction;
import io.myolake.signal.contraction.Fusion;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.quality.Dropout;
import io.myolake.signal.quality.Minute;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.Delivery;
import io.myolake.signal.window.FeatureExtractor;
import io.myolake.signal.window.FeatureWindow;
import io.myolake.signal.window.Results;
import io.myolake.signal.window.StreamProcessor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes samples through a processor, and keeps all that comes out. */
public final class Feed implements Results {
  public final List<FeatureWindow> windows = new ArrayList<>();
  public final List<Minute> minutes = new ArrayList<>();
  public final List<Dropout> dropouts = new ArrayList<>();
  public final List<Contraction> contractions = new ArrayList<>();
  public StreamProcessor processor;
  public Delivery delivery;
  private final Recipe recipe;
  private final Signal signal;

  public Feed(String yaml, Signal signal) {
    this.signal = signal;
    recipe = Recipe.parse(yaml);
    processor = StreamProcessor.of(recipe, signal);
    delivery =
        new Delivery(
            sample -> Math.round(sample * 1e6 / signal.rate()),
            sample -> Double.NaN,
            new TreeMap<>(),
            0,
            0);
  }

  /** Processes a whole recording. */
  public static Feed of(String yaml, Signal signal, double[]... channels) {
    return new Feed(yaml, signal).take(channels, 0, channels[0].length).finish();
  }

  /** Samples of a function of the time in seconds. */
  public static double[] wave(double rate, double seconds, DoubleUnaryOperator value) {
    return IntStream.range(0, (int) (rate * seconds))
        .mapToDouble(i -> value.applyAsDouble(i / rate))
        .toArray();
  }

  public FeatureExtractor extractor() {
    return processor.extractor().orElseThrow();
  }

  public Feed take(double[][] x, int from, int to) {
    processor.accept(
        from,
        Arrays.stream(x).map(c -> Arrays.copyOfRange(c, from, to)).toArray(double[][]::new),
        delivery,
        this);
    return this;
  }

  public Feed finish() {
    processor.finish(this);
    processor
        .extractor()
        .flatMap(FeatureExtractor::listener)
        .ifPresent(
            listener ->
                Fusion.finish(Map.of("s", listener), (stream, found) -> contractions.add(found)));
    return this;
  }

  /** Goes on with a processor that has only the written state of this one. */
  public void restore() throws IOException {
    ByteArrayOutputStream state = new ByteArrayOutputStream();
    processor.write(new DataOutputStream(state));
    processor = StreamProcessor.of(recipe, signal);
    processor.read(new DataInputStream(new ByteArrayInputStream(state.toByteArray())));
  }

  /** The first window that begins at a time in seconds, or later. */
  public FeatureWindow at(double seconds) {
    return windows.stream()
        .filter(window -> window.firstSample() >= seconds * signal.rate())
        .findFirst()
        .orElseThrow();
  }

  public double value(Feature feature, int channel, double seconds) {
    return at(seconds).values().get(feature)[channel];
  }

  /** All that came out, in a form that can be compared. */
  public List<String> text() {
    return Stream.of(
            windows.stream()
                .map(
                    w ->
                        w.firstSample()
                            + " "
                            + w.label()
                            + w.flags()
                            + w.channels()
                            + w.values().values().stream().map(Arrays::toString).toList()),
            minutes.stream(),
            dropouts.stream().map(Object::toString).sorted(),
            contractions.stream())
        .flatMap(part -> part.map(Object::toString))
        .toList();
  }

  @Override
  public void window(FeatureWindow window) {
    windows.add(window);
  }

  @Override
  public void minute(Minute minute) {
    minutes.add(minute);
  }

  @Override
  public void dropout(Dropout dropout) {
    dropouts.add(dropout);
  }
}
