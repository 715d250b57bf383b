package io.myolake.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.agent.simulator.Effect;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class BeaconTrialTest {
  @Test
  void twelveBeaconsAreDecodedBitForBitAndTrackedWithinTwoCentimetres() throws IOException {
    BeaconTrial.Score score = new BeaconTrial("beacons", 1, 1, 6).score();

    assertThat(score.wrong()).isZero();
    assertThat(score.decoded())
        .isEqualTo(score.sent())
        .isEqualTo(score.fixes())
        .isGreaterThan(1800);
    assertThat(score.errors()).hasSize(12).allMatch(error -> error < 0.02);
  }

  @Test
  void inHeavyNoiseAndAfterADropoutWhatIsLeftIsRight() throws IOException {
    BeaconTrial.Score score = new BeaconTrial("beacons", 1, 2, -2, Effect.FAULTS).score();

    assertThat(score.wrong()).isZero();
    assertThat(score.decoded()).isBetween(score.sent() / 4, score.sent() * 3 / 4);
    assertThat(score.fixes()).isGreaterThan(score.decoded() * 9 / 10);
    assertThat(score.errors())
        .as("NaN for a beacon without a fix")
        .hasSize(12)
        .allMatch(error -> error <= 0.04);
  }
}
