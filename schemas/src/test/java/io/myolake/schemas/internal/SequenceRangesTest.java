package io.myolake.schemas.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SequenceRangesTest {
  @Test
  void agreesWithASetOfBits() {
    Random random = new Random(1);
    SequenceRanges ranges = new SequenceRanges();
    BitSet bits = new BitSet();
    for (int step = 0; step < 2000; step++) {
      int first = random.nextInt(60);
      int end = first + 1 + random.nextInt(8);
      if (random.nextBoolean()) {
        ranges.remove(first, end);
        bits.clear(first, end);
      } else {
        SequenceRanges more = new SequenceRanges();
        IntStream.range(first, end)
            .filter(number -> number % 5 > 0 || end % 2 == 0)
            .peek(bits::set)
            .forEach(more::add);
        ranges.addAll(more);
      }

      Map<Long, Long> holes = new TreeMap<>();
      for (int at = bits.nextClearBit(0);
          at < bits.length();
          at = bits.nextClearBit(bits.nextSetBit(at))) {
        holes.put((long) at, (long) bits.nextSetBit(at));
      }
      assertThat(ranges.holes()).isEqualTo(holes);
      assertThat(ranges.end()).isEqualTo(bits.length());
      assertThat(ranges.isUnbroken()).isEqualTo(holes.isEmpty() && !bits.isEmpty());
    }
  }
}
