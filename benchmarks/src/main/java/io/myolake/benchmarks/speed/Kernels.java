package io.myolake.benchmarks.speed;

import io.myolake.schemas.RiceCodec;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.Samples;
import io.myolake.signal.Signal;
import io.myolake.signal.feature.FeatureSet;
import io.myolake.signal.filter.Chain;
import io.myolake.signal.recipe.Processing;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.Delivery;
import io.myolake.signal.window.StreamProcessor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * The kernels under JMH. Each call takes the next second of a band, and an operation is a sample.
 */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@OperationsPerInvocation(Bands.CHANNELS * Bands.RATE)
public class Kernels {
  private static final Signal BAND =
      new Signal("emg", Bands.RATE, Bands.CHANNELS, true, "uV", Map.of());
  private static final int SECONDS = 20;

  private final double[][][] seconds = new double[SECONDS][][];
  private final Samples[] packed = new Samples[SECONDS];
  private final Processing processing = Recipe.defaults().processing("emg").orElseThrow();
  private final int size = processing.windowSamples(BAND, 1);
  private final int step = processing.stepSamples(BAND, 1);
  private final Chain chain = new Chain(processing.filters(), BAND, Recipe.defaults().mains());
  private final FeatureSet features =
      new FeatureSet(processing.features(), size, BAND.rate(), BAND.channels(), BAND.unit());
  private final StreamProcessor processor = StreamProcessor.of(Recipe.defaults(), BAND);
  private final Delivery delivery =
      new Delivery(sample -> 1000 * sample, sample -> Double.NaN, new TreeMap<>(), 0, 0);
  private final double[][] window = new double[Bands.CHANNELS][size];
  private long calls;

  /** For JMH. */
  public Kernels() {
    Arrays.setAll(seconds, second -> Bands.values(0, 1, (long) second * Bands.RATE, Bands.RATE));
    Arrays.setAll(packed, second -> Samples.pack(SampleType.INT16, seconds[second], Bands.RATE));
  }

  /** The default filters. */
  @Benchmark
  public double[][] filters() {
    long first = calls * Bands.RATE;
    return chain.finish(
        chain.condition(seconds[(int) (calls++ % SECONDS)], first, delivery.celsius()), first);
  }

  /** The default filters and features. */
  @Benchmark
  public void features(Blackhole sink) {
    double[][] filtered = filters();
    for (int from = 0; from < Bands.RATE; from += step) {
      for (int channel = 0; channel < window.length; channel++) {
        System.arraycopy(window[channel], step, window[channel], 0, size - step);
        System.arraycopy(filtered[channel], from, window[channel], size - step, step);
      }
      sink.consume(features.measure(window, new BitSet(), new BitSet()));
    }
  }

  /** Those with quality, contractions and envelopes. */
  @Benchmark
  public void stream(Blackhole sink) {
    long first = calls * Bands.RATE;
    processor.accept(first, seconds[(int) (calls++ % SECONDS)], delivery, sink::consume);
  }

  /** The code of stored samples. */
  @Benchmark
  public Optional<ByteBuffer> codec() {
    return RiceCodec.encode(packed[(int) (calls++ % SECONDS)]);
  }

  static void run(BenchmarkContext bench) throws IOException, InterruptedException {
    bench.reportAgainstNumpy(
        "Filters and the default features, one core", speed("features", "true"), 6);
    bench.report(
        Figure.of(
            "The same without the Vector API", speed("features", "false") / 1e6, "M samples/s"));
    bench.report(Figure.of("The filters alone", speed("filters", "true") / 1e6, "M samples/s"));
    bench.report(
        Figure.of(
            "Filters, features, quality, contractions and envelopes",
            speed("stream", "true") / 1e6,
            "M samples/s"));
    bench.report(Figure.of("Encoding raw samples", speed("codec", "true") / 1e6, "M samples/s"));
  }

  private static double speed(String method, String simd) throws IOException {
    try {
      return new Runner(
              new OptionsBuilder()
                  .include("Kernels\\." + method + "$")
                  .jvmArgsAppend("-Dmyolake.simd=" + simd)
                  .verbosity(VerboseMode.SILENT)
                  .shouldFailOnError(true)
                  .build())
          .runSingle()
          .getPrimaryResult()
          .getScore();
    } catch (RunnerException e) {
      throw new IOException("Cannot run JMH: " + e.getMessage(), e);
    }
  }
}
