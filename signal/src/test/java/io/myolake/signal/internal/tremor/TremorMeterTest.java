package io.myolake.signal.internal.tremor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.myolake.signal.Signal;
import io.myolake.signal.internal.MotionUnits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TremorMeterTest {
  private static double[][] wave(double rate, double seconds, DoubleUnaryOperator value) {
    return new double[][] {
      IntStream.range(0, (int) (rate * seconds))
          .mapToDouble(i -> value.applyAsDouble(i / rate))
          .toArray()
    };
  }

  private static TremorMeter meter(String modality, double rate, String unit) {
    return TremorMeter.of(
            new Signal(modality, rate, 1, false, unit, Map.of()),
            modality.equals("gyro")
                ? MotionUnits.radiansASecond(unit)
                : MotionUnits.metresASecondSquared(unit))
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "gyro, 100, deg/s, 1",
    "gyro, 148.148, rad/s, 57.29578",
    "gyro, 25, mdps, 0.001",
    "gyro, 2222.2, °/sec, 1",
    "accel, 50, g, 9.80665",
    "accel, 59, m/s², 1",
    "accel, 200, counts, 1"
  })
  void aSineHasItsFrequencyAndHalfItsSquareAtAnyRateAndUnit(
      String modality, double rate, String unit, double size) {
    List<Tremor> windows = new ArrayList<>();
    meter(modality, rate, unit)
        .accept(
            0,
            wave(
                rate,
                9,
                t ->
                    (20 * Math.sin(2 * Math.PI * 5 * t) + (modality.equals("accel") ? 99 : 0))
                        / size),
            windows::add);

    assertThat(windows)
        .hasSize(2)
        .allSatisfy(
            window -> {
              assertThat(window.peakHertz()).isEqualTo(5);
              assertThat(window.tremorPower()).isCloseTo(200, within(2.0));
              assertThat(window.isRestTremor()).isEqualTo(modality.equals("gyro") ? true : null);
            });
  }

  @ParameterizedTest
  @CsvSource({"200, 4", "1000, 6", "1926, 5"})
  void burstsOfEmgShowTheirRhythmThroughAnOffsetAndMotion(double rate, double hertz) {
    Random random = new Random(1);
    List<Tremor> windows = new ArrayList<>();
    meter("emg", rate, "uV")
        .accept(
            0,
            wave(
                rate,
                13,
                t ->
                    5000
                        + 200 * Math.sin(2 * Math.PI * 1.5 * t)
                        + 50
                            * (1 + 0.8 * Math.sin(2 * Math.PI * hertz * t))
                            * random.nextGaussian()),
            windows::add);

    assertThat(windows).extracting(Tremor::peakHertz).containsExactly(hertz, hertz, hertz);
  }

  @Test
  void aShortGapIsCountedAndALongOneLeavesNoFigures() {
    List<Tremor> windows = new ArrayList<>();
    TremorMeter meter = meter("gyro", 100, "deg/s");
    meter.accept(
        0,
        wave(100, 10, t -> t >= 1 && t < 1.2 ? Double.NaN : 20 * Math.sin(2 * Math.PI * 5 * t)),
        windows::add);
    meter.accept(4_000_000_000L, wave(100, 4, t -> 0), windows::add);

    assertThat(windows)
        .extracting(Tremor::firstSample, Tremor::missing, Tremor::isRestTremor)
        .containsExactly(
            tuple(0L, 0.05, true),
            tuple(400L, 0.0, true),
            tuple(800L, 0.5, null),
            tuple(4_000_000_000L, 0.0, false));
    assertThat(windows.get(2).tremorPower()).isNaN();
    assertThat(windows.get(3).peakHertz()).isNaN();
  }

  @Test
  void aGyroscopesUnitIsNotGuessed() {
    assertThatThrownBy(() -> meter("gyro", 100, "counts"))
        .hasMessageStartingWith("Unknown unit \"counts\" of a gyroscope");
  }
}
