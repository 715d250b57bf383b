package io.myolake.signal.correction;

import static io.myolake.signal.correction.Wearer.ALL;
import static io.myolake.signal.correction.Wearer.REST;
import static io.myolake.signal.correction.Wearer.correctedError;
import static io.myolake.signal.correction.Wearer.plainError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myolake.signal.correction.Wearer.Row;
import io.myolake.signal.correction.Wearer.Take;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.pose.Pose;
import io.myolake.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DriftTest {
  private static final double[] GAINS = {1.5, 0.7, 1, 1.3, 0.6, 1.2, 0.9, 1.6};

  private static double rotationError(Take take) {
    return Math.abs(Math.IEEEremainder(take.last().parameters().rotation() - take.rotation, 360));
  }

  @Property(tries = 25, seed = "1")
  void findsAnyRotationAndMirrorWithOrWithoutLabels(
      @ForAll @IntRange(min = -179, max = 180) int degrees,
      @ForAll boolean mirrored,
      @ForAll boolean labelled) {
    Take take = Wearer.withReference(degrees).take("later");
    take.rotation = Math.abs(degrees) < 20 ? 0 : degrees;
    take.mirrored = mirrored;
    take.labelled = labelled;
    System.arraycopy(GAINS, 0, take.gains, 0, 8);
    take.rounds(1, ALL);
    take.labelled = false;
    assertThat(correctedError(take.rounds(2, ALL))).isLessThan(0.12);
    assertThat(take.last().parameters().mirrored()).isEqualTo(mirrored);
    assertThat(rotationError(take)).as("a quarter of an electrode is 11 degrees").isLessThan(11);
    assertThat(take.last().method())
        .isEqualTo(labelled ? Correction.Method.CALIBRATED : Correction.Method.LABEL_FREE);
    assertThat(take.last().reference()).isEqualTo("reference");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 1, 5})
  void findsTheGainsOfElectrodesThatFormNoRing(double loudness) {
    Wearer wearer = new Wearer(1);
    Take reference = wearer.take(new Wearing("reference", null, false), Wearer.RECIPE, 8, false);
    reference.labelled = true;
    reference.rounds(2, ALL);
    Take take = wearer.take(new Wearing("later", null, false), Wearer.RECIPE, 8, false);
    Arrays.setAll(take.gains, channel -> loudness * GAINS[channel]);
    take.rounds(3, ALL);
    assertThat(take.last().parameters().rotation()).isNaN();
    for (int channel = 0; channel < 8; channel++) {
      assertThat(take.last().parameters().gains().get(channel) * take.gains[channel])
          .isCloseTo(1, within(0.05));
    }
  }

  @Test
  void labelsOfTwoGesturesCorrectTheOthersToo() {
    Take take = Wearer.withReference(1).take("later");
    take.rotation = 150;
    take.labelled = true;
    take.rounds(2, 0, 3);
    assertThat(take.last().method()).isEqualTo(Correction.Method.CALIBRATED);
    take.labelled = false;
    assertThat(correctedError(take.hold(4, 1))).isLessThan(0.2);
  }

  @Test
  void aReferenceWithoutLabelsStillGivesRotationAndGains() {
    Wearer wearer = new Wearer(1);
    assertThat(wearer.take("reference").rounds(3, ALL)).allMatch(Row::isUnchanged);
    Take take = wearer.take("later");
    take.rotation = -100;
    System.arraycopy(GAINS, 0, take.gains, 0, 8);
    take.rounds(2, ALL);
    assertThat(correctedError(take.rounds(1, ALL))).isLessThan(0.1);
    assertThat(rotationError(take)).isLessThan(11);
  }

  @ParameterizedTest
  @ValueSource(ints = {35, 170})
  void findsTheRingAgainAfterItSlips(int degrees) {
    Take take = Wearer.withReference(1).take("later");
    take.rounds(10, ALL);
    assertThat(take.last().evidence().slips()).isZero();
    take.rotation = degrees;
    take.rounds(2, ALL);
    assertThat(correctedError(take.rounds(1, ALL))).isLessThan(0.1);
    assertThat(take.last().evidence().slips()).isEqualTo(1);
    assertThat(rotationError(take)).isLessThan(11);
  }

  /** The reference session drifts too, once it has taught its gestures. */
  @ParameterizedTest
  @ValueSource(strings = {"reference", "later"})
  void followsGainsThatDriftForAnHour(String session) {
    Take take = Wearer.withReference(1).take(session);
    for (int round = 0; round < 200; round++) {
      double share = round / 200.0;
      Arrays.setAll(take.gains, channel -> Math.pow(GAINS[channel], 2 * share));
      take.rounds(1, ALL);
    }
    List<Row> rows = take.rounds(1, ALL);
    assertThat(correctedError(rows)).isLessThan(0.15 * plainError(rows));
  }

  @Test
  void aCalibrationOutlivesItsLabels() {
    Take take = Wearer.withReference(1).take("later");
    take.rotation = 60;
    take.labelled = true;
    take.rounds(1, ALL);
    take.labelled = false;
    take.rounds(120, ALL);
    assertThat(take.last().evidence().labelledSeconds()).isZero();
    assertThat(take.last().method()).isEqualTo(Correction.Method.CALIBRATED);
    assertThat(correctedError(take.rounds(1, ALL))).isLessThan(0.1);
  }

  @Test
  void aLongHoldKeepsItsStrengthAndItsFatigue() {
    Take take = Wearer.withReference(1).take("later");
    take.rotation = 90;
    take.rounds(4, ALL);
    List<Row> fresh = take.hold(3, 10);
    for (int step = 1; step <= 30; step++) {
      take.effort = 1 + step / 60.0;
      take.frequency = 80 - step;
      take.hold(3, 10);
    }
    List<Row> tired = take.hold(3, 10);
    assertThat(mean(tired, Feature.MAV) / mean(fresh, Feature.MAV)).isCloseTo(1.48, within(0.07));
    assertThat(mean(tired, Feature.MDF) - mean(fresh, Feature.MDF)).isCloseTo(-30, within(1.0));
    assertThat(correctedError(take.hold(REST, 5))).isLessThan(0.1);
  }

  private static double mean(List<Row> rows, Feature feature) {
    return rows.stream()
        .mapToDouble(
            row ->
                IntStream.range(0, 8)
                        .mapToDouble(c -> row.corrected().values().get(feature)[c])
                        .sum()
                    / 8)
        .average()
        .orElseThrow();
  }

  @Test
  void givesTheSameRowsWhenRestoredBeforeEveryWindow() {
    List<List<String>> results = new ArrayList<>();
    for (boolean restores : new boolean[] {false, true}) {
      Wearer wearer = new Wearer(1);
      wearer.restores = restores;
      List<String> rows = new ArrayList<>();
      for (int session = 0; session < 3; session++) {
        Take take = wearer.take("s" + session);
        take.labelled = session < 2;
        for (int round = 0; round < 4; round++) {
          take.pose = Pose.of(round % 2, 0, 0.5, 0);
          take.rotation = 50 * session + 20 * (round % 2) + (session == 2 && round > 1 ? 150 : 0);
          take.rounds(1, ALL);
        }
        take.rows.forEach(
            row ->
                rows.add(
                    row.corrected().correction()
                        + row.corrected().blend()
                        + Arrays.deepToString(row.corrected().values().values().toArray())));
        assertThat(take.rows).anyMatch(row -> !row.isUnchanged());
      }
      results.add(rows);
    }
    assertThat(results.get(1).equals(results.get(0))).isTrue();
  }

  @Test
  void theStateDoesNotGrowWithSessionsPositionsOrTime() {
    Wearer wearer = Wearer.withReference(1);
    List<Integer> sizes = new ArrayList<>();
    for (int session = 0; session < 40; session++) {
      Take take = wearer.take("s" + session);
      take.position = "p" + session;
      take.rounds(2, ALL);
      sizes.add(wearer.state().length);
    }
    assertThat(sizes.get(39)).isLessThanOrEqualTo((int) (1.02 * sizes.get(24)));
  }

  @Test
  void oneLoudElectrodeDoesNotHideTheGestures() {
    Take take = Wearer.withReference(1).take("later");
    take.gains[1] = 8;
    take.rounds(2, ALL);
    assertThat(take.last().evidence().gestures()).isGreaterThanOrEqualTo(5);
  }

  @Test
  void featuresOfEveryKindAndWidthTurnWithTheRing() {
    Recipe recipe = Recipe.parse("features: [mav, var, ar, rmsphasor]");
    Wearer own = new Wearer(3);
    Take reference = own.take(new Wearing("a", null, false), recipe, 8, true);
    reference.labelled = true;
    reference.rounds(2, ALL);
    Take later = own.take(new Wearing("b", null, false), recipe, 8, true);
    later.rotation = 135;
    later.gains[1] = 2;
    later.rounds(3, ALL);
    List<Row> before = reference.hold(3, 2);
    List<Row> after = later.hold(3, 2);

    for (Feature feature : List.of(Feature.VAR, Feature.AR, Feature.RMSPHASOR)) {
      for (int i = 0; i < before.get(0).plain().values().get(feature).length; i++) {
        int index = i;
        ToDoubleFunction<Map<Feature, float[]>> value =
            values ->
                feature == Feature.AR
                    ? values.get(feature)[index]
                    : Math.log(values.get(feature)[index]);
        assertThat(
                after.stream()
                    .map(row -> row.corrected().values())
                    .mapToDouble(value)
                    .average()
                    .orElseThrow())
            .as(feature + " " + i)
            .isCloseTo(
                before.stream()
                    .map(row -> row.plain().values())
                    .mapToDouble(value)
                    .average()
                    .orElseThrow(),
                within(0.25));
      }
    }
  }
}
