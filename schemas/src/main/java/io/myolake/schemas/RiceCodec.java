package io.myolake.schemas;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;

/**
 * Whole-number samples without loss in fewer bits: each is predicted from the two before it and
 * from the channel before, and what remains gets a Rice code that follows its recent size.
 * docs/tables.md has the format.
 */
public final class RiceCodec {
  /** The name of the encoding, which is also its version. */
  public static final String ENCODING = "rice1";

  /** Weights are in 32nds. */
  private static final int WEIGHT_SHIFT = 5;

  /** The recent size is a running sum over about 16 samples. */
  private static final int MEMORY_SHIFT = 4;

  /** So many zeros are followed by a remainder in full. */
  private static final int ESCAPE = 24;

  private static final int START_BITS = 5;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Eight bytes longer than the code can be, since they are written and read eight at a time. */
  private final byte[] bytes;

  private long bit;

  private RiceCodec(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Empty for floats, and for samples that it would not make smaller. */
  public static Optional<ByteBuffer> encode(Samples samples) {
    SampleType type = samples.type();
    if (!type.isWhole()) {
      return Optional.empty();
    }
    int count = samples.count();
    int plain = samples.data().remaining();
    RiceCodec out = new RiceCodec(new byte[plain + 32]);
    int[] x = new int[count + RicePredictor.LEAD];
    int[] before = new int[x.length];
    int[] rests = new int[count];
    for (int channel = 0; channel < samples.channels(); channel++) {
      samples.counts(channel, x, RicePredictor.LEAD);
      int centre = RicePredictor.centre(x);
      RicePredictor prediction = RicePredictor.fit(x, before);
      for (int i = 0; i < count; i++) {
        int rest =
            x[i + RicePredictor.LEAD] - predict(prediction, x, before, i + RicePredictor.LEAD);
        rests[i] = (rest << 1) ^ (rest >> 31);
      }
      out.put(centre, Byte.SIZE * type.bytes());
      out.put(prediction.last(), Byte.SIZE);
      out.put(prediction.beforeLast(), Byte.SIZE);
      out.put(prediction.beside(), Byte.SIZE);
      out.put(prediction.besideLast(), Byte.SIZE);
      if (!out.putRests(rests, plain)) {
        return Optional.empty();
      }
      int[] spare = before;
      before = x;
      x = spare;
    }
    return Optional.of(ByteBuffer.wrap(Arrays.copyOf(out.bytes, (int) ((out.bit + 7) >>> 3))));
  }

  private static int predict(RicePredictor weights, int[] x, int[] before, int i) {
    return (weights.last() * x[i - 1]
            + weights.beforeLast() * x[i - 2]
            + weights.beside() * before[i]
            + weights.besideLast() * before[i - 1]
            + (1 << (WEIGHT_SHIFT - 1)))
        >> WEIGHT_SHIFT;
  }

  /** The number of low bits that go as they are, from the running sum. */
  private static int lowBits(long recent) {
    return Long.SIZE - 1 - Long.numberOfLeadingZeros((recent >>> MEMORY_SHIFT) | 1);
  }

  /** False once the code has as many bytes as the limit. */
  private boolean putRests(int[] rests, int limit) {
    long recent = 0;
    int few = Math.min(rests.length, 1 << MEMORY_SHIFT);
    for (int i = 0; i < few; i++) {
      recent += Integer.toUnsignedLong(rests[i]);
    }
    int start = lowBits((recent << MEMORY_SHIFT) / few);
    put(start, START_BITS);
    recent = 1L << (start + MEMORY_SHIFT);
    int at = (int) (bit >>> 3);
    int filled = (int) (bit & 7);
    long pending = bytes[at] & 0xff;
    for (int i = 0; i < rests.length && at < limit; i++) {
      long rest = Integer.toUnsignedLong(rests[i]);
      int low = lowBits(recent);
      long high = rest >>> low;
      if (high < ESCAPE) {
        pending |= ((rest - (high << low)) << 1 | 1) << (filled + high);
        filled += (int) high + 1 + low;
      } else {
        pending |= rest << (filled + ESCAPE);
        filled += ESCAPE + Integer.SIZE;
      }
      LONGS.set(bytes, at, pending);
      at += filled >>> 3;
      pending >>>= filled & ~7;
      filled &= 7;
      recent += rest - (recent >>> MEMORY_SHIFT);
    }
    bit = 8L * at + filled;
    return at + 1 < limit;
  }

  private void put(int value, int bits) {
    int at = (int) (bit >>> 3);
    LONGS.set(bytes, at, (long) LONGS.get(bytes, at) | (value & ((1L << bits) - 1)) << (bit & 7));
    bit += bits;
  }

  /**
   * Gives the samples as {@link Samples#data} has them.
   *
   * @throws IllegalArgumentException if the code is not that of so many samples
   */
  public static byte[] decode(byte[] code, SampleType type, int channels, int count) {
    long values = (long) channels * count;
    if (!type.isWhole()
        || channels < 1
        || count < 1
        || values > 8L * code.length
        || values * type.bytes() > Limits.FRAME_BYTES) {
      throw invalid(
          code, "it cannot hold " + channels + " channels of " + count + " " + type + " samples");
    }
    RiceCodec in = new RiceCodec(Arrays.copyOf(code, code.length + 32));
    long end = 8L * code.length;
    byte[] plain = new byte[(int) values * type.bytes()];
    int[] x = new int[count + RicePredictor.LEAD];
    int[] before = new int[x.length];
    int at = 0;
    for (int channel = 0; channel < channels; channel++) {
      int centre = in.signed(Byte.SIZE * type.bytes());
      RicePredictor prediction =
          new RicePredictor(
              in.signed(Byte.SIZE),
              in.signed(Byte.SIZE),
              in.signed(Byte.SIZE),
              in.signed(Byte.SIZE));
      long recent = 1L << (in.take(START_BITS) + MEMORY_SHIFT);
      for (int i = RicePredictor.LEAD; i < x.length; i++) {
        long rest = in.rest(lowBits(recent));
        if (in.bit > end || rest >>> Integer.SIZE != 0) {
          throw invalid(code, "it is damaged, or cut short");
        }
        recent += rest - (recent >>> MEMORY_SHIFT);
        x[i] = predict(prediction, x, before, i) + (int) ((rest >>> 1) ^ -(rest & 1));
        for (int place = 0; place < type.bytes(); place++) {
          plain[at++] = (byte) ((x[i] + centre) >> (Byte.SIZE * place));
        }
      }
      int[] spare = before;
      before = x;
      x = spare;
    }
    if (end - in.bit >= Byte.SIZE) {
      throw invalid(code, "bytes follow its end");
    }
    return plain;
  }

  private static IllegalArgumentException invalid(byte[] code, String reason) {
    return new IllegalArgumentException(
        "Invalid " + ENCODING + " data of " + code.length + " bytes: " + reason);
  }

  private long rest(int low) {
    long high = Long.numberOfTrailingZeros(peek());
    if (high >= ESCAPE) {
      bit += ESCAPE;
      return take(Integer.SIZE);
    }
    bit += high + 1;
    return high << low | take(low);
  }

  private long peek() {
    return (long) LONGS.get(bytes, (int) (bit >>> 3)) >>> (bit & 7);
  }

  private long take(int bits) {
    long value = peek() & ((1L << bits) - 1);
    bit += bits;
    return value;
  }

  private int signed(int bits) {
    return (int) (take(bits) << -bits >> -bits);
  }
}
