package io.myolake.signal.feature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class FeatureTest {
  private static Window window(double rate, double... samples) {
    Window window = new Window(samples.length, rate);
    window.load(samples);
    return window;
  }

  @Test
  void timeFeaturesFollowTheirDefinitions() {
    Window window = window(1000, 1, -2, 0, 3, 3, -1);
    assertThat(Feature.MAV.of(window)).isEqualTo(10 / 6.0);
    assertThat(Feature.RMS.of(window)).isEqualTo(2);
    assertThat(Feature.WL.of(window)).isEqualTo(12);
    assertThat(Feature.ZC.of(window)).as("touching zero is no crossing").isEqualTo(2);
    assertThat(Feature.SSC.of(window)).as("a level neighbour counts").isEqualTo(3);
  }

  @Property(seed = "5", tries = 50)
  void frequencyFeaturesAgreeWithADirectTransform(
      @ForAll @IntRange(min = 2, max = 300) int size, @ForAll long seed) {
    double[] x = new Random(seed).doubles(size, -1, 1).toArray();
    int padded = 2;
    while (padded < size) {
      padded *= 2;
    }
    double[] running = new double[padded / 2];
    double total = 0;
    double weighted = 0;
    for (int bin = 0; bin < running.length; bin++) {
      double re = 0;
      double im = 0;
      for (int i = 0; i < size; i++) {
        re += x[i] * Math.cos(2 * Math.PI * bin * i / padded);
        im += x[i] * Math.sin(2 * Math.PI * bin * i / padded);
      }
      total += re * re + im * im;
      weighted += (re * re + im * im) * bin * 500 / padded;
      running[bin] = total;
    }
    int median = 0;
    while (running[median] <= total / 2) {
      median++;
    }
    assertThat(Feature.MNF.of(window(500, x))).isCloseTo(weighted / total, within(1e-8));
    assertThat(Feature.MDF.of(window(500, x))).isEqualTo(median * 500.0 / padded);
  }

  @Test
  void silenceHasNoFrequency() {
    assertThat(Feature.MNF.of(window(1000, 0, 0, 0, 0))).isNaN();
    assertThat(Feature.MDF.of(window(1000, 0, 0, 0, 0))).isNaN();
  }
}
