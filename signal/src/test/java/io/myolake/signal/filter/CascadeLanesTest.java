package io.myolake.signal.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.signal.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CascadeLanesTest {
  @Test
  void theVectorPathEqualsTheReferenceBitForBitForAnyShape() {
    List<Biquad> sections =
        List.of(Biquad.notch(50, 30, 1000), Biquad.notch(100, 5, 1000), Biquad.notch(7, 2, 1000));
    CascadeLanes lanes = new VectorCascade();
    Random random = new Random(1);
    for (int channels : new int[] {1, 2, 3, 5, 8, 9, 11, 19}) {
      Cascade reference = new Cascade(sections, 0.7, channels);
      Cascade vector = new Cascade(sections, 0.7, channels);
      for (int block = 0; block < 30; block++) {
        int size = 1 + random.nextInt(block % 3 == 0 ? 700 : 9);
        double[][] expected = new double[channels][];
        Arrays.setAll(expected, channel -> random.doubles(size, -500, 900).toArray());
        if (block % 4 == 1) {
          expected[random.nextInt(channels)][random.nextInt(size)] = Double.NaN;
        }
        double[][] values = Doubles.copy(expected);
        int from = random.nextInt(size);

        reference.apply(expected, from, size, null);
        vector.apply(values, from, size, lanes);

        assertThat(Arrays.deepEquals(values, expected))
            .as("%d channels, block %d", channels, block)
            .isTrue();
      }
    }
  }
}
