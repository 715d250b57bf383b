package io.myolake.schemas;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/**
 * Samples of several channels in a device's own type. A value is {@code sample * scale + offset}.
 *
 * @param count the number of samples of each channel
 * @param data little-endian, one channel after the other
 * @param scale one number for each channel, one for all, or none for 1
 * @param offset one number for each channel, one for all, or none for 0
 */
public record Samples(
    SampleType type,
    int channels,
    int count,
    ByteBuffer data,
    List<Double> scale,
    List<Double> offset) {

  /** The name of the way in which {@code data} is laid out. */
  public static final String ENCODING = "plain";

  public Samples {
    Limits.checkRange("number of channels", channels, 1, Limits.CHANNELS);
    Limits.checkRange("number of samples", count, 1, Limits.FRAME_BYTES);
    long size = (long) channels * count * type.bytes();
    if (data.remaining() != size) {
      throw new IllegalArgumentException(
          "Invalid data of %d bytes: %d channels of %d %s samples take %d"
              .formatted(data.remaining(), channels, count, type, size));
    }
    data = data.slice().asReadOnlyBuffer();
    scale = checked("scale", scale, channels);
    offset = checked("offset", offset, channels);
  }

  /**
   * Packs the first {@code count} values of each channel into the smallest type that holds them all
   * exactly. A NaN stands for a missing sample and is packed as 0: the block must list its gap.
   */
  public static Samples narrowest(double[][] values, int count) {
    long fraction = 0;
    int bits = 0;
    for (double[] channel : values) {
      for (int i = 0; i < count; i++) {
        double value = channel[i];
        if (!Double.isNaN(value)) {
          int whole = (int) value;
          // Comparing bits keeps the sign of -0.0, which no integer has.
          fraction |= Double.doubleToRawLongBits(whole) ^ Double.doubleToRawLongBits(value);
          bits |= whole ^ (whole >> 31);
        }
      }
    }
    SampleType type;
    if (fraction == 0) {
      type =
          bits < 1 << 7
              ? SampleType.INT8
              : bits < 1 << 15
                  ? SampleType.INT16
                  : bits < 1 << 23 ? SampleType.INT24 : SampleType.INT32;
    } else {
      type = fitFloats(values, count) ? SampleType.FLOAT32 : SampleType.FLOAT64;
    }
    return pack(type, values, count);
  }

  private static boolean fitFloats(double[][] values, int count) {
    for (double[] channel : values) {
      for (int i = 0; i < count; i++) {
        if ((float) channel[i] != channel[i] && !Double.isNaN(channel[i])) {
          return false;
        }
      }
    }
    return true;
  }

  /** Packs the first {@code count} values of each channel, which must fit the type; NaN as 0. */
  public static Samples pack(SampleType type, double[][] values, int count) {
    ByteBuffer data =
        ByteBuffer.allocate(values.length * count * type.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    short[] shorts = new short[type == SampleType.INT16 ? count : 0];
    for (double[] channel : values) {
      if (type == SampleType.INT16) {
        // The usual type goes in bulk.
        for (int i = 0; i < count; i++) {
          shorts[i] = (short) channel[i];
        }
        data.asShortBuffer().put(shorts);
        data.position(data.position() + Short.BYTES * count);
        continue;
      }
      for (int i = 0; i < count; i++) {
        double value = Double.isNaN(channel[i]) ? 0 : channel[i];
        switch (type) {
          case INT8 -> data.put((byte) value);
          case INT16 -> data.putShort((short) value);
          case INT24 -> data.putShort((short) (int) value).put((byte) ((int) value >> 16));
          case INT32 -> data.putInt((int) value);
          case FLOAT32 -> data.putFloat((float) value);
          case FLOAT64 -> data.putDouble(value);
        }
      }
    }
    return new Samples(type, values.length, count, data.flip(), List.of(), List.of());
  }

  /** The same samples, with {@code unitsPerCount} as the scale of all channels. */
  public Samples scaled(double unitsPerCount) {
    return new Samples(type, channels, count, data, List.of(unitsPerCount), offset);
  }

  @Override
  public ByteBuffer data() {
    return data.duplicate().order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Whether a value could be infinite. */
  boolean mayOverflow() {
    boolean may = !type.isWhole();
    for (List<Double> numbers : List.of(scale, offset)) {
      for (double number : numbers) {
        may |= Math.abs(number) > Float.MAX_VALUE;
      }
    }
    return may;
  }

  /** Writes one channel's samples, which must be whole numbers, to {@code out} from a place on. */
  void counts(int channel, int[] out, int at) {
    ByteBuffer in = data();
    int base = channel * count * type.bytes();
    switch (type) {
      case INT8 -> {
        for (int i = 0; i < count; i++) {
          out[at + i] = in.get(base + i);
        }
      }
      case INT16 -> {
        for (int i = 0; i < count; i++) {
          out[at + i] = in.getShort(base + 2 * i);
        }
      }
      case INT24 -> {
        for (int i = 0; i < count; i++) {
          out[at + i] = (in.getShort(base + 3 * i) & 0xffff) | (in.get(base + 3 * i + 2) << 16);
        }
      }
      case INT32 -> {
        for (int i = 0; i < count; i++) {
          out[at + i] = in.getInt(base + 4 * i);
        }
      }
      case FLOAT32, FLOAT64 -> throw new IllegalStateException("Cannot count in " + type);
    }
  }

  /** Writes one channel's values, scaled, to the start of {@code out}. */
  void read(int channel, double[] out) {
    ByteBuffer in = data();
    int base = channel * count * type.bytes();
    // A loop for each type: one loop with a choice in it takes several times as long.
    switch (type) {
      case INT8, INT16, INT24, INT32 -> {
        int[] whole = new int[count];
        counts(channel, whole, 0);
        for (int i = 0; i < count; i++) {
          out[i] = whole[i];
        }
      }
      case FLOAT32 -> {
        for (int i = 0; i < count; i++) {
          out[i] = in.getFloat(base + 4 * i);
        }
      }
      case FLOAT64 -> {
        for (int i = 0; i < count; i++) {
          out[i] = in.getDouble(base + 8 * i);
        }
      }
    }
    if (!scale.isEmpty() || !offset.isEmpty()) {
      double factor = scale.isEmpty() ? 1 : scale.get(channel % scale.size());
      double shift = offset.isEmpty() ? 0 : offset.get(channel % offset.size());
      for (int i = 0; i < count; i++) {
        out[i] = out[i] * factor + shift;
      }
    }
  }

  private static List<Double> checked(String what, List<Double> numbers, int channels) {
    if (numbers.size() > 1 && numbers.size() != channels) {
      throw new IllegalArgumentException(
          "Invalid " + what + " of " + numbers.size() + " numbers: give none, 1 or " + channels);
    }
    for (double number : numbers) {
      if (!Double.isFinite(number)) {
        throw new IllegalArgumentException("Invalid " + what + " " + number + ": must be finite");
      }
    }
    return List.copyOf(numbers);
  }
}
