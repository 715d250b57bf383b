package io.myolake.signal.correction;

import static io.myolake.signal.correction.Wearer.ALL;
import static io.myolake.signal.correction.Wearer.REST;
import static io.myolake.signal.correction.Wearer.correctedError;
import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.signal.correction.Wearer.Row;
import io.myolake.signal.correction.Wearer.Take;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.recipe.Recipe;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoHarmTest {
  private final Wearer wearer = Wearer.withReference(1);

  private static void assertUnchanged(Take take, String reason) {
    assertThat(take.rows).isNotEmpty().allMatch(Row::isUnchanged);
    assertThat(take.corrections)
        .allMatch(
            correction ->
                correction.method() == Correction.Method.NONE && correction.parameters() == null);
    assertThat(take.last().reason()).isEqualTo(reason);
  }

  @Test
  void restAloneIsLeftAsItIs() {
    Take take = wearer.take("later");
    Arrays.fill(take.gains, 3);
    take.hold(REST, 120);
    assertUnchanged(take, "few-gestures: no gesture seen so far, and two besides rest are needed");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneGestureIsLeftAsItIsAtAnyEffort(boolean labelled) {
    Take take = wearer.take("later");
    take.rotation = 70;
    take.labelled = labelled;
    for (int round = 0; round < 30; round++) {
      take.effort = 0.3 + 0.3 * (round % 5);
      take.rounds(1, 2);
    }
    assertUnchanged(take, "few-gestures: one gesture seen so far, and two besides rest are needed");
  }

  @Test
  void gesturesThatNeverOccurAreNotInvented() {
    Take take = wearer.take("later");
    take.rounds(10, 1, 4);
    assertThat(correctedError(take.rounds(1, 1, 4))).isLessThan(0.06);
    assertThat(correctedError(take.hold(2, 1))).isLessThan(0.1);
  }

  @Test
  void aGestureThatComesAfterLongBlocksOfOthersIsNotBent() {
    Take take = wearer.take("later");
    take.manner = 10;
    Arrays.stream(new int[] {0, 1, 2}).forEach(gesture -> take.rounds(20, gesture));
    List<Row> unseen = take.hold(4, 1);

    assertThat(correctedError(unseen)).isLessThan(Wearer.plainError(unseen) + 0.05);
  }

  @Test
  void gesturesInAnotherMannerAreNoSlip() {
    Take take = wearer.take("later");
    take.manner = 40;
    take.labelled = true;
    take.rounds(2, ALL);
    take.labelled = false;
    take.rounds(10, 0, 2, 4);

    assertThat(take.last().evidence().slips()).isZero();
    assertThat(take.last().method()).isEqualTo(Correction.Method.CALIBRATED);
  }

  @Test
  void theConfidenceIsHighOnlyWhereThereIsSomethingToGain() {
    Take same = wearer.take("same");
    same.rounds(3, ALL);
    Take turned = wearer.take("turned");
    turned.rotation = 135;
    turned.rounds(3, ALL);

    assertThat(same.details.confidence()).isBetween(0.0, 0.02);
    assertThat(turned.details.confidence()).isBetween(0.4, 1.0);
  }

  @Test
  void aFlatChannelIsNamedAndOneThatDiesLaterLeavesTheOthersCorrected() {
    Take take = wearer.take("later");
    take.rotation = 90;
    take.gains[2] = 0;
    take.rounds(2, ALL);
    assertUnchanged(take, "dead-channel: channel 3 is flat or misses samples");
    take.gains[2] = 1;
    take.rounds(2, ALL);
    take.gains[5] = Double.NaN;
    Row bridged = take.hold(0, 1).get(0);
    float[] mav = bridged.corrected().values().get(Feature.MAV);
    assertThat(mav[3]).as("the dead electrode's place in the reference").isNaN();
    assertThat(IntStream.of(0, 1, 2, 4, 5, 6, 7))
        .allMatch(c -> Math.abs(Math.log(mav[c] / Wearer.amplitude(0, 45 * c))) < 0.5);
    take.gains[6] = 0;
    assertThat(take.hold(0, 1)).allMatch(Row::isUnchanged);
    take.gains[6] = 1;
    take.gains[5] = 1;
    assertThat(correctedError(take.rounds(1, ALL))).isLessThan(0.1);
  }

  @Test
  void aChannelOfNoiseAloneIsNamed() {
    Take take = wearer.take("later");
    take.deaf = 6;
    take.rounds(4, ALL);
    assertUnchanged(take, "dead-channel: channel 7 does not follow the gestures");
  }

  @Test
  void anotherChannelCountOrRecipeIsLeftAsItIsAndTeachesNothing() {
    byte[] before = wearer.state();
    Take fewer = wearer.take(new Wearing("fewer", null, false), Wearer.RECIPE, 6, true);
    fewer.rounds(2, ALL);
    assertUnchanged(fewer, "other-setup: the channel count is 6, and the reference's is 8");
    assertThat(fewer.corrections).hasSize(1);
    Take other = wearer.take(new Wearing("other", null, false), Recipe.defaults(), 8, true);
    assertThat(other.rounds(2, ALL)).allMatch(Row::isUnchanged);
    assertThat(other.last().reason()).startsWith("other-setup: the recipe is {");
    assertThat(wearer.state()).isEqualTo(before);
  }

  @Test
  void aRecipeWithoutAnAmplitudeAndTooManyChannelsAreNamed() {
    Take counts =
        wearer.take(
            new Wearing("a", null, false), Recipe.of(null, Map.of("features", "zc")), 8, true);
    counts.hold(0, 1);
    assertUnchanged(counts, "unsupported: the recipe has no amplitude feature, such as mav");
    Take wide = wearer.take(new Wearing("b", null, false), Wearer.RECIPE, 129, false);
    wide.hold(0, 1);
    assertUnchanged(wide, "unsupported: more than 128 channels or modules");
  }

  @Test
  void aReferenceOfRestAloneCorrectsNothingUntilAnotherIsNamed() {
    Wearer idle = new Wearer(1);
    idle.take("idle").hold(REST, 60);
    Take take = idle.take("later");
    take.rounds(2, ALL);
    assertUnchanged(
        take,
        "poor-reference: the reference session shows fewer than two gestures besides rest with all channels working");
    idle.take(new Wearing("named", null, true), Wearer.RECIPE, 8, true).rounds(2, ALL);
    take = idle.take("last");
    take.rounds(2, ALL);
    assertThat(take.last().reference()).isEqualTo("named");
    assertThat(take.last().method()).isEqualTo(Correction.Method.LABEL_FREE);
  }

  @Test
  void withoutCorrectionTheReferenceIsStillLearned() {
    Wearer other = new Wearer(1);
    Recipe none = Recipe.of(null, Map.of("features", "mav,wl,zc,mdf", "correction", "none"));
    for (String session : List.of("first", "second")) {
      Take take = other.take(new Wearing(session, null, false), none, 8, true);
      take.rotation = session.equals("first") ? 0 : 90;
      assertThat(take.rounds(3, ALL))
          .allMatch(row -> row.isUnchanged() && row.corrected().correction() == null);
      assertThat(take.corrections).isEmpty();
    }
    Take take = other.take("third");
    take.rotation = 180;
    take.rounds(2, ALL);
    assertThat(correctedError(take.rounds(1, ALL))).isLessThan(0.1);
  }

  @Test
  void theReferenceIsTheNamedSessionOrElseTheEarliest() {
    Wearing monday = new Wearing("monday", Instant.parse("2026-01-05T09:00:00Z"), false);
    Wearing friday = new Wearing("friday", Instant.parse("2026-01-09T09:00:00Z"), false);
    Wearing named = new Wearing("friday", friday.start(), true);
    assertThat(
            List.of(
                monday.after(friday),
                friday.after(monday),
                monday.after(new Wearing("undated", null, false))))
        .containsOnly(monday);
    assertThat(List.of(monday.after(named), named.after(monday), named.after(friday).after(monday)))
        .containsOnly(named);
  }

  /** Shapes at the edge of what is allowed must give numbers, whatever they are worth. */
  @Property(tries = 15, seed = "1")
  void givesFiniteValuesForAnyShape(
      @ForAll @IntRange(min = 1, max = 40) int channels,
      @ForAll boolean ring,
      @ForAll boolean labelled,
      @ForAll @IntRange(min = -15, max = 15) int exponent) {
    Wearer any = new Wearer(channels);
    for (String session : List.of("first", "second")) {
      Take take = any.take(new Wearing(session, null, false), Wearer.RECIPE, channels, ring);
      take.labelled = labelled;
      Arrays.fill(take.gains, Math.pow(10, session.equals("first") ? exponent : exponent % 3));
      take.rounds(1, ALL);
      take.position = "other";
      take.rounds(1, ALL);
      assertThat(take.rows.stream().flatMap(row -> row.corrected().values().values().stream()))
          .allMatch(
              values ->
                  IntStream.range(0, channels)
                      .allMatch(c -> Float.isFinite(values[c]) && values[c] >= 0));
    }
  }

  @Test
  void aReferenceStaysAsItIsWhileNewLabelsKeepComing() {
    Take take = new Wearer(1).take("reference");
    take.labelled = true;
    for (int gesture : ALL) {
      take.rounds(40, gesture);
    }
    assertThat(take.rows).allMatch(Row::isUnchanged);
    assertThat(take.corrections)
        .allMatch(correction -> correction.reason().startsWith("reference:"));
  }

  @Test
  void activityUnlikeAnyOfTheReferenceIsLeftAsItIs() {
    Take take = wearer.take("later");
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      Arrays.setAll(take.gains, channel -> Math.exp(2 * random.nextGaussian()));
      take.hold(REST, 2);
    }
    assertThat(take.rows).allMatch(Row::isUnchanged);
    assertThat(take.corrections)
        .anyMatch(correction -> correction.reason().startsWith("unlike-reference:"));
  }
}
