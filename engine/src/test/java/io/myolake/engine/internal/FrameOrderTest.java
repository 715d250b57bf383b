package io.myolake.engine.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.SequenceRanges;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FrameOrderTest {
  private static Frame frame(long sequence) {
    return new Frame(
        Recording.of(new RecordingId("s", "p", "1", "r"), Instant.EPOCH),
        0,
        sequence,
        false,
        List.of(),
        List.of());
  }

  @Property(seed = "9", tries = 200)
  void rangesHoldWhatASetWould(@ForAll long seed) {
    SequenceRanges ranges = new SequenceRanges();
    Set<Long> set = new HashSet<>();
    new Random(seed)
        .longs(60, 0, 20)
        .forEach(
            number -> {
              assertThat(ranges.contains(number)).isEqualTo(set.contains(number));
              if (set.add(number)) {
                ranges.add(number);
              }
              assertThat(ranges.end()).isEqualTo(Collections.max(set) + 1);
              assertThat(ranges.isUnbroken()).isEqualTo(ranges.end() == set.size());
            });
  }

  @Test
  void aHoleHoldsBackOnlySoManyFrames() {
    FrameReorderBuffer reorderer = new FrameReorderBuffer();
    List<Frame> released = new ArrayList<>();
    for (int sequence = 1; sequence <= FrameReorderBuffer.MOST_FRAMES; sequence++) {
      reorderer.add(frame(sequence), released::add);
    }
    assertThat(released).isEmpty();
    reorderer.add(frame(1L << 50), released::add);
    assertThat(released)
        .hasSize(FrameReorderBuffer.MOST_FRAMES)
        .isSortedAccordingTo(Comparator.comparing(Frame::sequence));
    assertThat(reorderer.isLate(frame(0))).isTrue();
    assertThat(reorderer.isWaiting()).isTrue();
  }
}
