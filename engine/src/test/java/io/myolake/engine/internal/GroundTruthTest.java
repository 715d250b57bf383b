package io.myolake.engine.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myolake.agent.simulator.Effect;
import io.myolake.agent.simulator.Event;
import io.myolake.agent.simulator.Posture;
import io.myolake.agent.simulator.Scene;
import io.myolake.signal.contraction.Contraction;
import io.myolake.signal.correction.Corrected;
import io.myolake.signal.correction.Corrector;
import io.myolake.signal.correction.History;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.pose.Pose;
import io.myolake.signal.window.FeatureWindow;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the processing of each modality to what the simulator knows to be true. */
@Tag("slow")
class GroundTruthTest {
  private static final String EMG =
      "{modality: emg, rate: 1000, channels: 8, layout: ring, unit: mV}";
  private static final String FMG =
      "{modality: fmg, rate: 20, channels: 96, modules: 16, layout: ring, bits: 12, signed: false, creep: 0.03}";
  private static final String MMG =
      "{modality: mmg, rate: 400, channels: 16, layout: ring, unit: g, temperature-coefficient: 0.02}";

  @TempDir Path folder;

  private static double size(double[] values) {
    return Math.sqrt(Arrays.stream(values).map(value -> value * value).average().orElseThrow());
  }

  /** The RMS difference of two runs' mean force. */
  private static double difference(Trial a, Trial b, double from, double to) {
    List<FeatureWindow> first = a.between("fmg", from, to);
    List<FeatureWindow> second = b.between("fmg", from, to);
    return size(
        IntStream.range(0, first.size())
            .mapToDouble(
                i -> {
                  float[] x = first.get(i).values().get(Feature.MEAN);
                  float[] y = second.get(i).values().get(Feature.MEAN);
                  return size(
                      IntStream.range(0, x.length)
                          .mapToDouble(cell -> x[cell] - y[cell])
                          .toArray());
                })
            .toArray());
  }

  /**
   * Creep is what a run differs by from the same run without it. What was there at the start does
   * not count.
   */
  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void creepIsReducedByFourFifthsAndAMinutesHoldStaysWhole(long seed) throws IOException {
    String profile = Trial.profile(FMG);
    String lowPass = "filters: [{low-pass: {order: 2}}]";
    Trial creeping = new Trial(folder, profile, lowPass, 600, seed, Effect.CREEP);
    Trial ideal = new Trial(folder, profile, lowPass, 600, seed);
    double[] start = creeping.mean("fmg", Feature.MEAN, 0, 1);
    double[] rest = ideal.mean("fmg", Feature.MEAN, 0, 1);
    for (Trial trial : List.of(creeping, ideal)) {
      double[] zero = trial == ideal ? rest : start;
      trial
          .windows("fmg")
          .forEach(
              window ->
                  IntStream.range(0, zero.length)
                      .forEach(
                          cell -> window.values().get(Feature.MEAN)[cell] -= (float) zero[cell]));
    }
    Trial corrected = new Trial(folder, profile, "", 600, seed, Effect.CREEP);
    Event hold = ideal.truth(Event.Kind.CONTRACTION).get(15);
    double left = difference(corrected, ideal, 0, 600) / difference(creeping, ideal, 0, 600);
    double kept =
        size(corrected.mean("fmg", Feature.MEAN, hold.offset() - 2, hold.offset() - 1))
            / size(ideal.mean("fmg", Feature.MEAN, hold.offset() - 2, hold.offset() - 1));

    assertThat(hold.offset() - hold.onset()).isCloseTo(60, within(1e-9));
    assertThat(left).isLessThan(0.2);
    assertThat(
            difference(corrected, ideal, hold.onset(), hold.offset())
                / difference(creeping, ideal, hold.onset(), hold.offset()))
        .isLessThan(0.2);
    assertThat(kept).isBetween(0.95, 1.05);
  }

  private static long near(List<Event> truth, List<Contraction> found) {
    return found.stream()
        .filter(
            each ->
                truth.stream()
                    .anyMatch(
                        event -> Math.abs(event.onset() - each.onsetSample() / 1000.0) < 0.15))
        .count();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{modality: eim, rate: 140, channels: 1, excitation: 10000}",
        "{modality: eim, rate: 140, channels: 1, excitation: 50000}",
        FMG
      })
  void fusedDetectionHasFewerFalseOnsetsThanEmgAloneAndMissesNothing(String witness)
      throws IOException {
    String profile = Trial.profile(EMG, witness);
    Trial alone =
        new Trial(
            folder,
            profile,
            "contractions: {detection: emg}",
            300,
            4,
            Effect.ARTEFACTS,
            Effect.CREEP,
            Effect.POSTURES);
    Trial fused =
        new Trial(folder, profile, "", 300, 4, Effect.ARTEFACTS, Effect.CREEP, Effect.POSTURES);
    List<Event> truth = fused.truth(Event.Kind.CONTRACTION);

    assertThat(near(truth, fused.contractions)).isEqualTo(truth.size());
    assertThat(alone.contractions.size() - truth.size()).isGreaterThan(20);
    assertThat(fused.contractions.size() - truth.size()).isLessThan(8);
    assertThat(fused.contractions).allMatch(found -> found.modalities().size() == 2);
    assertThat(fused.contractions.stream().filter(found -> !Double.isNaN(found.fatigueSlope())))
        .singleElement()
        .satisfies(hold -> assertThat(hold.fatigueSlope()).isCloseTo(-0.3, within(0.07)));
  }

  @Test
  void vibrationIsFreedOfGravityMotionAndTemperature() throws IOException {
    String profile = Trial.profile(MMG, "{modality: temperature, rate: 1, channels: 1}");
    String bandPass = "modalities: {mmg: {filters: [{band-pass: {low: 5}}]}}";
    Trial still = new Trial(folder, profile, "", 30, 5);
    Event first = still.truth(Event.Kind.CONTRACTION).get(0);
    Effect[] effects = {Effect.WARMING, Effect.ARTEFACTS};
    Trial plain = new Trial(folder, profile, bandPass, 30, 5, effects);
    Trial full = new Trial(folder, profile, "", 30, 5, effects);
    Event jolt = full.truth(Event.Kind.ARTEFACT).get(0);
    ToDoubleFunction<Trial> active =
        trial -> size(trial.mean("mmg", Feature.RMS, first.onset(), first.offset()));
    ToDoubleFunction<Trial> shaken =
        trial -> size(trial.mean("mmg", Feature.RMS, jolt.onset(), jolt.onset() + 0.1));

    assertThat(
            active.applyAsDouble(plain)
                / active.applyAsDouble(new Trial(folder, profile, bandPass, 30, 5)))
        .isCloseTo(0.9, within(0.01));
    assertThat(active.applyAsDouble(full) / active.applyAsDouble(still))
        .isCloseTo(1, within(0.005));
    assertThat(shaken.applyAsDouble(plain) / shaken.applyAsDouble(still)).isGreaterThan(10);
    assertThat(shaken.applyAsDouble(full) / shaken.applyAsDouble(still)).isLessThan(1.1);
  }

  private double poseError(String... streams) throws IOException {
    List<Double> errors = new ArrayList<>();
    new Trial(
        folder,
        Trial.profile(streams),
        "",
        new Scene(6, Duration.ofSeconds(200), Set.of(Effect.POSTURES, Effect.ARTEFACTS)),
        6,
        1,
        30,
        (trial, stream, window) -> {
          double seconds = window.firstSample() / stream.rate() + 0.1;
          Pose pose = trial.surroundings.poseAt(Math.round(1e6 * seconds));
          Posture truth = trial.scene.postureAt(seconds);
          errors.add(
              Math.hypot(pose.elevation() - truth.elevation(), pose.roll() - 30 - truth.roll()));
        });
    return size(errors.stream().mapToDouble(Double::doubleValue).toArray());
  }

  @Test
  void theGyroscopeMakesThePoseFollowMovesAndIgnoreJolts() throws IOException {
    String accel = "{modality: accel, rate: 100, channels: 3, unit: m/s2}";
    double alone = poseError(accel);
    double fused = poseError("{modality: gyro, rate: 100, channels: 3, unit: deg/s}", accel);

    assertThat(fused).isLessThan(1).isLessThan(alone / 3);
    assertThat(poseError(accel, "{modality: gyro, rate: 100, channels: 3, unit: rad/s}"))
        .isCloseTo(fused, within(0.05));
    assertThat(poseError(accel, "{modality: gyro, rate: 100, channels: 3}"))
        .as("a gyroscope without a unit is not used")
        .isCloseTo(alone, within(0.05));
    assertThat(poseError("{modality: orientation, rate: 50, channels: [w, x, y, z]}"))
        .isLessThan(0.7);
  }

  /** How many of a session's held windows lie nearest their gesture's mean in the reference. */
  private static double recognised(
      Trial reference,
      Trial later,
      String stream,
      Feature feature,
      List<Map<Feature, float[]>> values,
      double rate,
      double from) {
    Map<String, double[]> means = new HashMap<>();
    for (Event event : reference.truth(Event.Kind.CONTRACTION).subList(0, 15)) {
      means.merge(
          event.detail(),
          reference.mean(stream, feature, event.onset() + 0.4, event.offset() - 0.2),
          (a, b) -> IntStream.range(0, a.length).mapToDouble(i -> a[i] + b[i]).toArray());
    }
    List<Boolean> hits = new ArrayList<>();
    for (Event event : later.truth(Event.Kind.CONTRACTION)) {
      for (int i = 0; i < values.size(); i++) {
        double seconds = later.windows(stream).get(i).firstSample() / rate;
        if (event.onset() > from
            && seconds > event.onset() + 0.4
            && seconds < event.onset() + 1.3) {
          float[] x = values.get(i).get(feature);
          hits.add(
              event
                  .detail()
                  .equals(
                      Collections.max(
                          means.keySet(),
                          Comparator.comparingDouble(
                              gesture ->
                                  IntStream.range(0, x.length)
                                          .mapToDouble(c -> x[c] * means.get(gesture)[c])
                                          .sum()
                                      / size(means.get(gesture))))));
        }
      }
    }
    return (double) Collections.frequency(hits, true) / hits.size();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "fmg | mean | 20 | " + FMG,
        "fmg | mean | 100 | {modality: fmg, rate: 100, channels: 12, layout: ring}",
        "mmg | rms | 400 | " + MMG
      })
  void aTurnedRingIsCorrectedWithoutLabelsInEveryPosture(
      String stream, String name, double rate, String description) throws IOException {
    Feature feature = Feature.valueOf(name.toUpperCase(Locale.ROOT));
    long wearer = 11;
    AtomicReference<History> kept = new AtomicReference<>();
    Corrector.Store history =
        new Corrector.Store() {
          @Override
          public History get() {
            return kept.get();
          }

          @Override
          public void put(History changed) {
            kept.set(changed);
          }
        };
    Trial.Watcher none = (trial, info, window) -> {};
    Trial reference =
        new Trial(
            folder,
            Trial.profile(description),
            "",
            new Scene(1, Duration.ofSeconds(70), Effect.USUAL),
            wearer,
            1,
            0,
            none);
    reference.corrected(stream, "day1", history);
    Trial later =
        new Trial(
            folder,
            Trial.profile(description),
            "",
            new Scene(2, Duration.ofSeconds(330), Set.of(Effect.CREEP, Effect.POSTURES)),
            wearer,
            2,
            100,
            none);
    double plain =
        recognised(
            reference,
            later,
            stream,
            feature,
            later.windows(stream).stream().map(FeatureWindow::values).toList(),
            rate,
            45);
    double corrected =
        recognised(
            reference,
            later,
            stream,
            feature,
            later.corrected(stream, "day2", history).stream().map(Corrected::values).toList(),
            rate,
            45);

    assertThat(plain).isLessThan(0.3);
    assertThat(corrected).isGreaterThan(0.75);
  }
}
