package io.myolake.signal.correction;

import static io.myolake.signal.correction.Wearer.ALL;
import static io.myolake.signal.correction.Wearer.correctedError;
import static io.myolake.signal.correction.Wearer.plainError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myolake.signal.correction.Wearer.Row;
import io.myolake.signal.correction.Wearer.Take;
import io.myolake.signal.pose.Pose;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PositionTest {
  private static final double[] RAISED_GAINS = {1.6, 1.4, 1, 0.7, 0.6, 0.8, 1, 1.3};

  /**
   * Puts the arm, with the band turned by some degrees, a share of the way from level to raised.
   */
  private static void lift(Take take, double share, double band, boolean named) {
    take.rotation = band + 25 * share;
    Arrays.setAll(take.gains, channel -> 1);
    for (int channel = 0; channel < 8; channel++) {
      take.gains[Math.floorMod(channel + (int) band / 45, 8)] =
          Math.pow(RAISED_GAINS[channel], share);
    }
    double elevation = Math.toRadians(60 * share);
    take.pose = Pose.of(Math.sin(elevation), 0, Math.cos(elevation), Double.NaN).rolled(-band);
    take.position = !named ? null : share == 0 ? "level" : "raised";
  }

  private static Wearer withLevelReference(boolean named) {
    Wearer wearer = new Wearer(1);
    Take reference = wearer.take("reference");
    reference.labelled = true;
    lift(reference, 0, 0, named);
    reference.rounds(2, ALL);
    return wearer;
  }

  private static Take withBothPositions(Wearer wearer, String session, boolean named) {
    Take take = wearer.take(session);
    for (int round = 0; round < 6; round++) {
      lift(take, round % 2, 0, named);
      take.rounds(1, ALL);
    }
    return take;
  }

  @ParameterizedTest
  @CsvSource({"true, later", "false, later", "true, reference", "false, reference"})
  void eachPositionGetsItsOwnCorrectionWithoutLabels(boolean named, String session) {
    Take take = withBothPositions(withLevelReference(named), session, named);
    List<Row> raised = take.rounds(1, ALL);
    assertThat(correctedError(raised)).isLessThan(0.2 * plainError(raised));
    Position position = take.last().position();
    assertThat(named ? position.name() : Math.round(position.pose().elevation()))
        .isEqualTo(named ? "raised" : 60L);
    lift(take, 0, 0, named);
    List<Row> level = take.rounds(1, ALL);
    assertThat(correctedError(level)).isLessThan(0.06);
    assertThat(level.stream().allMatch(Row::isUnchanged)).isEqualTo(session.equals("reference"));
  }

  @ParameterizedTest
  @CsvSource({"true, second", "false, second", "true, reference", "false, reference"})
  void aPositionIsKnownAtOnceInALaterSessionWithTheBandTurned(boolean named, String learnedIn) {
    Wearer wearer = withLevelReference(named);
    withBothPositions(wearer, learnedIn, named);
    Take take = raisedForASecond(wearer, named);
    assertThat(take.last().evidence().carriedOver()).isTrue();
    assertThat(take.last().evidence().seconds()).isLessThan(1);
    Take stranger = raisedForASecond(withLevelReference(named), named);
    assertThat(stranger.last().evidence().carriedOver()).isFalse();
    assertThat(errorOfLastSecond(take)).isLessThan(errorOfLastSecond(stranger) / 2.5);
  }

  private static Take raisedForASecond(Wearer wearer, boolean named) {
    Take take = wearer.take("third");
    lift(take, 0, 90, named);
    take.rounds(2, ALL);
    lift(take, 1, 90, named);
    take.hold(3, 1);
    return take;
  }

  private static double errorOfLastSecond(Take take) {
    return correctedError(take.rows.subList(take.rows.size() - 20, take.rows.size()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPositionNeverSeenGetsTheBandsCorrectionAndNoOtherPositions(boolean named) {
    Take take = withBothPositions(withLevelReference(named), "later", named);
    lift(take, 0, 0, named);
    take.pose = Pose.of(-1, 0, 0, Double.NaN);
    take.position = named ? "hanging" : null;
    List<Row> rows = take.hold(3, 1);
    assertThat(take.last().position()).isNull();
    assertThat(correctedError(rows)).isLessThan(0.08);
  }

  @Test
  void theBlendMovesSmoothlyFromOnePoseToTheNext() {
    Take take = withBothPositions(withLevelReference(false), "later", false);
    lift(take, 0.5, 0, false);
    List<Row> between = take.hold(3, 1);
    assertThat(between.get(0).corrected().blend().size()).isGreaterThan(1);
    assertThat(correctedError(between)).isLessThan(0.5 * plainError(between));

    SessionFit fit =
        new SessionFit(
            Stream.of(
                    Position.of(null, Pose.of(0, 0, 1, 0)),
                    Position.of(null, Pose.of(1, 0, 0.5, 0)),
                    null)
                .map(position -> PositionRule.unchanged(position, "", Correction.Evidence.NONE))
                .toList());
    double[] before = {0, 0, 1};
    for (int degrees = -90; degrees <= 90; degrees++) {
      double[] shares =
          fit.shares(
              Position.of(
                  null,
                  Pose.of(
                      Math.sin(Math.toRadians(degrees)), 0, Math.cos(Math.toRadians(degrees)), 0)));
      assertThat(shares).containsExactly(before, within(0.09));
      assertThat(Arrays.stream(shares).sum()).isCloseTo(1, within(1e-9));
      before = shares;
    }
  }
}
