package io.myolake.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class RiceCodecTest {
  private static byte[] code(Samples samples) {
    return RiceCodec.encode(samples).orElseThrow().array();
  }

  private static Samples wave(int channels, int count) {
    double[][] values = new double[channels][count];
    for (int channel = 0; channel < channels; channel++) {
      int phase = channel;
      Arrays.setAll(values[channel], i -> Math.rint(900 + 300 * StrictMath.sin(0.3 * i + phase)));
    }
    return Samples.pack(SampleType.INT16, values, count);
  }

  @Property(tries = 2000, seed = "1")
  void whatIsEncodedComesBackBitForBit(
      @ForAll @IntRange(max = 3) int kind,
      @ForAll @IntRange(min = 1, max = 5) int channels,
      @ForAll @IntRange(min = 1, max = 1200) int count,
      @ForAll @IntRange(max = 32) int noiseBits,
      @ForAll long seed) {
    SampleType type = SampleType.values()[kind];
    Random random = new Random(seed);
    double reach = Math.pow(2, 8 * type.bytes() - 1);
    double[][] values = new double[channels][count];
    for (double[] channel : values) {
      double level = reach * random.nextDouble(-1, 1);
      Arrays.setAll(
          channel,
          i ->
              random.nextInt(50) == 0
                  ? (random.nextBoolean() ? -reach : reach - 1)
                  : Math.rint(
                      Math.max(
                          -reach,
                          Math.min(
                              reach - 1,
                              level + Math.scalb(random.nextGaussian(), noiseBits - 3)))));
    }
    Samples samples = Samples.pack(type, values, count);

    RiceCodec.encode(samples)
        .ifPresent(
            code -> {
              assertThat(code.remaining()).isLessThan(samples.data().remaining());
              assertThat(ByteBuffer.wrap(RiceCodec.decode(code.array(), type, channels, count)))
                  .isEqualTo(samples.data());
            });
  }

  @Test
  void aSmoothSignalShrinksAndNoiseAndFloatsStayPlain() {
    assertThat(code(wave(4, 1000)).length).isLessThan(8000 / 3);
    double[][] noise = {new Random(1).ints(1000, -128, 128).asDoubleStream().toArray()};
    assertThat(RiceCodec.encode(Samples.pack(SampleType.INT8, noise, 1000))).isEmpty();
    assertThat(RiceCodec.encode(Samples.pack(SampleType.FLOAT32, new double[1][99], 99))).isEmpty();
  }

  @Test
  void aCodeOfOtherSamplesIsRefused() {
    byte[] code = code(wave(2, 100));
    for (int length = 0; length < code.length; length++) {
      byte[] cut = Arrays.copyOf(code, length);
      assertThatThrownBy(() -> RiceCodec.decode(cut, SampleType.INT16, 2, 100))
          .hasMessageStartingWith("Invalid rice1 data of " + length + " bytes");
    }
    assertThatThrownBy(() -> RiceCodec.decode(code, SampleType.INT16, 1, 100))
        .hasMessageEndingWith("bytes follow its end");
    assertThatThrownBy(() -> RiceCodec.decode(code, SampleType.INT16, 2, Integer.MAX_VALUE))
        .hasMessageContaining("it cannot hold 2 channels");
  }
}
