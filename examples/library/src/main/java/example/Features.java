package example;

import io.myolake.schemas.FrameCodec;
import io.myolake.signal.Signal;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.Delivery;
import io.myolake.signal.window.StreamProcessor;
import java.util.Locale;
import java.util.TreeMap;

/** Computes the pipeline's features in a program of your own, with no Kafka, Flink or tables. */
public final class Features {
  private Features() {}

  public static void main(String[] args) {
    double[][] values = new double[1][2000];
    for (int i = 0; i < values[0].length; i++) {
      values[0][i] = Math.sin(2 * Math.PI * 125 * i / 1000);
    }
    StreamProcessor processor =
        StreamProcessor.of(
            Recipe.parse("{window: 1s, step: 1s, filters: none, features: [rms, mdf]}"),
            Signal.of("emg", 1000, 1));
    processor.accept(
        0,
        values,
        new Delivery(sample -> 1000 * sample, sample -> Double.NaN, new TreeMap<>(), 0, 0),
        window ->
            System.out.printf(
                Locale.ROOT,
                "From sample %d: rms %.3f, median frequency %.0f Hz%n",
                window.firstSample(),
                window.values().get(Feature.RMS)[0],
                window.values().get(Feature.MDF)[0]));
    System.out.println("Frames have the Avro schema " + FrameCodec.schema().getFullName());
  }
}
