package io.myolake.signal.feature;

import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.signal.Simd;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LanesTest {
  private static final List<FeatureSpec> SPECS =
      Stream.of(
              Feature.MAV,
              Feature.RMS,
              Feature.WL,
              Feature.ZC,
              Feature.SSC,
              Feature.DASDV,
              Feature.MNF,
              Feature.MDF,
              Feature.MNP,
              Feature.SM)
          .map(FeatureSpec::of)
          .toList();

  @Test
  void theVectorPathAgreesWithTheReferenceForAnyShape() {
    ChannelLanes lanes = new VectorLanes();
    Random random = new Random(1);
    for (int size : new int[] {3, 4, 5, 8, 9, 31, 40, 64, 200, 500, 40, 1025, Simd.MOST_SAMPLES}) {
      for (int channels : new int[] {1, 2, 3, 5, 8}) {
        double[][] samples = new double[channels][];
        Arrays.setAll(samples, channel -> random.doubles(size).map(x -> 20 * x - 9).toArray());
        // Whole numbers have zeros and level steps, and a flat channel has no spectrum.
        Arrays.setAll(samples[0], i -> size > 30 ? Math.rint(samples[0][i] / 4) : samples[0][i]);
        if (channels > 3) {
          Arrays.fill(samples[2], 0);
          samples[3][1] = Double.NaN;
        }
        BitSet absent = new BitSet();
        absent.set(3, channels > 3);
        FeatureSet set = new FeatureSet(SPECS, size, 1000, channels, null);
        BitSet undefined = new BitSet();
        BitSet alsoUndefined = new BitSet();
        Map<Feature, float[]> reference = set.measure(samples, absent, undefined, null);
        assertThat(set.measure(samples, absent, alsoUndefined, lanes))
            .allSatisfy(
                (feature, values) ->
                    assertThat(values)
                        .as("%s of %d by %d", feature, channels, size)
                        .isEqualTo(reference.get(feature)));
        assertThat(alsoUndefined).isEqualTo(undefined);
      }
    }
  }
}
