package io.myolake.signal.correction;

import static io.myolake.signal.correction.Wearer.ALL;
import static io.myolake.signal.correction.Wearer.REST;
import static io.myolake.signal.correction.Wearer.correctedError;
import static io.myolake.signal.correction.Wearer.plainError;
import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.signal.correction.Wearer.Row;
import io.myolake.signal.correction.Wearer.Take;
import java.util.Arrays;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class WholeSessionTest {
  /** The second pass over a later session, which is played alike both times. */
  private static Take twice(Consumer<Take> play) {
    WholeSessions whole = new WholeSessions();
    Take later = null;
    for (int pass = 0; pass < 2; pass++) {
      Wearer wearer = new Wearer(1);
      wearer.store = whole;
      Take reference = wearer.take("reference");
      reference.labelled = true;
      reference.rounds(2, ALL);
      later = wearer.take("later");
      play.accept(later);
      if (pass == 0) {
        whole.end("reference");
        whole.end("later");
        whole.rewind();
      } else {
        assertThat(reference.rows).allMatch(Row::isUnchanged);
      }
    }
    return later;
  }

  @Test
  void blocksOfOneGestureAreCorrectedFromTheFirstWindow() {
    Take take =
        twice(
            later -> {
              later.rotation = 135;
              Arrays.stream(ALL).forEach(gesture -> later.rounds(40, gesture));
            });

    assertThat(take.corrections)
        .singleElement()
        .matches(correction -> correction.endSample() == Long.MAX_VALUE);
    assertThat(plainError(take.rows.subList(0, 60))).isGreaterThan(0.5);
    assertThat(correctedError(take.rows.subList(0, 60))).isLessThan(0.1);
  }

  @Test
  void eachSideOfASlipHasItsOwnFit() {
    Take take =
        twice(
            later -> {
              later.rotation = 45;
              later.rounds(5, ALL);
              later.rotation = 180;
              later.rounds(5, ALL);
            });

    assertThat(take.corrections)
        .extracting(correction -> Math.round(Math.abs(correction.parameters().rotation()) / 45))
        .containsExactly(1L, 4L);
    assertThat(take.last().firstSample() / Wearer.STEP).isBetween(1700L, 1900L);
    assertThat(take.corrections.get(0).endSample())
        .isBetween(take.last().firstSample(), take.last().firstSample() + Wearer.STEP);
    assertThat(correctedError(take.rows.subList(1900, 2260))).isLessThan(0.1);
  }

  @Test
  void restAloneIsLeftAsItIs() {
    assertThat(twice(later -> later.hold(REST, 30)).rows).allMatch(Row::isUnchanged);
  }
}
