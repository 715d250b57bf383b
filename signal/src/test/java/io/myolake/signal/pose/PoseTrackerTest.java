package io.myolake.signal.pose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PoseTrackerTest {
  private static final long SECOND = 1_000_000;

  private final PoseTracker tracker = new PoseTracker();

  @Test
  void theAccelerometerGivesElevationAndRollThroughShaking() {
    for (long time = 0; time <= 2 * SECOND; time += 10_000) {
      tracker.acceleration(
          time,
          9.81 * 0.5 + 3 * Math.sin(time * 2e-5 * Math.PI),
          9.81 * Math.sqrt(0.375),
          9.81 * Math.sqrt(0.375));
    }
    Pose pose = tracker.at(2 * SECOND);
    assertThat(pose.elevation()).isCloseTo(30, within(1.5));
    assertThat(pose.roll()).isCloseTo(45, within(1e-6));
    assertThat(pose.height()).isNaN();
  }

  @Test
  void anExtremeSampleOfAnySensorIsPassedOver() {
    for (long time = 0; time <= 2 * SECOND; time += 10_000) {
      double fault = time == SECOND ? 3.4e38 : 0;
      tracker.acceleration(time, fault, 0, 9.81);
      tracker.turn(time, 0, fault, 0);
      tracker.pressure(time, 1000 + fault);
    }
    assertThat(tracker.at(2 * SECOND).elevation()).isCloseTo(0, within(1e-9));
    assertThat(tracker.at(2 * SECOND).height()).isCloseTo(0, within(1e-9));
  }

  @Test
  void theDevicesOwnOrientationWins() {
    tracker.acceleration(0, 0, 0, 1);
    // A turn of -40 degrees about y lifts the x axis by 40.
    tracker.orientation(
        0, 3 * Math.cos(Math.toRadians(20)), 0, -3 * Math.sin(Math.toRadians(20)), 0);
    assertThat(tracker.at(0).elevation()).isCloseTo(40, within(1e-9));
    tracker.orientation(1, Math.cos(Math.toRadians(15)), Math.sin(Math.toRadians(15)), 0, 0);
    assertThat(tracker.at(1).roll()).isCloseTo(30, within(1e-9));
  }

  @Test
  void thereIsNoPoseFromLaterStaleMissingOrZeroSamples() {
    tracker.acceleration(0, 0, 0, 0);
    tracker.acceleration(5 * SECOND, 0, 0, 1);
    tracker.acceleration(7 * SECOND, Double.NaN, 0, 1);
    assertThat(Stream.of(0L, 4L, 7L).map(seconds -> tracker.at(seconds * SECOND)))
        .containsOnlyNulls();
    tracker.forgetBefore(6 * SECOND);
    assertThat(tracker.at(6 * SECOND)).isEqualTo(new Pose(0, 0, 1, Double.NaN));
  }

  @Test
  void airPressureGivesTheHeightOfAnArmButNotOfStairs() {
    Random random = new Random(1);
    for (long time = 0; time <= 30 * SECOND; time += 20_000) {
      double metres = time < 10 * SECOND ? 0 : time < 20 * SECOND ? 0.5 : 12;
      tracker.acceleration(time, 0, 0, 1);
      tracker.pressure(time, 1013.25 - 0.12 * metres + 0.02 * random.nextGaussian());
    }
    assertThat(tracker.at(9 * SECOND).height()).isCloseTo(0, within(0.08));
    assertThat(tracker.at(19 * SECOND).height()).isCloseTo(0.5, within(0.08));
    assertThat(tracker.at(30 * SECOND).height()).isCloseTo(1, within(0.15));
  }
}
