package io.myolake.schemas.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MuscleTest {
  @ParameterizedTest
  @CsvSource({
    "'EMG 3: R Tibialis Anterior', right tibialis anterior",
    "LVL, left vastus lateralis",
    "BicepsFemoris_lt, left biceps femoris",
    "RF, rectus femoris",
    "'LAT. GASTRO RT', right gastrocnemius lateralis",
    "extensor digitorum longus, extensor digitorum longus",
    "left 1, left",
    "ch1, none",
    "GM, none",
    "r, none",
    "data, none"
  })
  void findsAMuscleInAChannelsNameOnlyWhereItIsPlain(String channel, String muscle) {
    assertThat(Muscle.inName(channel)).hasToString(muscle);
  }

  @Test
  void takesAnyNameThatAUserStates() {
    assertThat(Muscle.listed("Left zygomaticus major, none; R FCR"))
        .containsExactly(
            new Muscle("zygomaticus major", "left"),
            Muscle.NONE,
            new Muscle("flexor carpi radialis", "right"));
  }
}
