package io.myolake.signal.quality;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GaugeTest {
  @ParameterizedTest
  @CsvSource({"200, 8, 8", "40, 3, 0", "1001, 5, 40", "2, 2, 0"})
  void theVectorGaugeAgreesWithTheReferenceBitForBit(int size, int channels, int parts) {
    Random random = new Random(size);
    double[][] raw = new double[channels][];
    Arrays.setAll(
        raw,
        channel -> random.ints(size, -50, 50).mapToDouble(count -> 0.1 * count + 1000).toArray());
    Arrays.fill(raw[1], 0.3);
    HumMeter hum = HumMeter.of(List.of(50, 60), size, 1000);

    Gauge.Reading[] readings = new VectorGauge().read(raw, hum, parts);

    Gauge.Reading[] reference = Gauge.SCALAR.read(raw, hum, parts);
    for (int channel = 0; channel < channels; channel++) {
      double[] x = raw[channel];
      Gauge.Reading wanted = reference[channel];
      assertThat(readings[channel])
          .isEqualTo(
              new Gauge.Reading(
                  wanted.power(),
                  wanted.slowPower(),
                  wanted.firstHum(),
                  wanted.lastHum(),
                  Arrays.stream(x).min().orElseThrow(),
                  Arrays.stream(x).max().orElseThrow(),
                  IntStream.range(1, size)
                      .mapToDouble(i -> Math.abs(x[i] - x[i - 1]))
                      .filter(step -> step > 0)
                      .min()
                      .orElse(Double.POSITIVE_INFINITY)));
    }
  }
}
