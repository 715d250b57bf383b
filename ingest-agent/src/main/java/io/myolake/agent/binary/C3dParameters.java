package io.myolake.agent.binary;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The parameter section of a C3D file, by names such as {@code ANALOG:RATE}. */
final class C3dParameters {
  private static final int DEC = 85;
  private static final int MIPS = 86;
  private static final int MOST_BYTES = 4 << 20;

  private final int processor;
  private final Map<String, Parameter> parameters = new HashMap<>();

  /** The type is -1 for text, else the size of a number. */
  private record Parameter(
      int group, String name, int type, List<Integer> dimensions, ByteBuffer data) {}

  /** Reads the section that begins at a byte. */
  C3dParameters(FileChannel file, long start) throws IOException {
    processor = new FileBytes(file, ByteOrder.LITTLE_ENDIAN).at(start + 3).u8();
    FileBytes in = new FileBytes(file, order()).at(start + 4);
    Map<Integer, String> groups = new HashMap<>();
    List<Parameter> found = new ArrayList<>();
    for (int length; (length = Math.abs((byte) in.u8())) > 0; ) {
      int group = (byte) in.u8();
      String name = in.text(length).toUpperCase(Locale.ROOT);
      long offsetAt = in.position();
      int offset = in.u16();
      if (group < 0) {
        groups.put(-group, name);
      } else if (group > 0) {
        found.add(parameter(in, group, name));
      }
      if (offset == 0 || group == 0) {
        break;
      }
      if (in.position() - start > MOST_BYTES) {
        throw new IOException(
            "its parameters take more than the limit of " + MOST_BYTES + " bytes");
      }
      // Some writers give a wrong offset for a parameter of over 64 kB, which must not lead back.
      in.at(Math.max(in.position(), offsetAt + offset));
    }
    found.forEach(
        parameter -> parameters.put(groups.get(parameter.group) + ":" + parameter.name, parameter));
  }

  private Parameter parameter(FileBytes in, int group, String name) throws IOException {
    int type = (byte) in.u8();
    List<Integer> dimensions = new ArrayList<>();
    long size = Math.abs(type);
    for (int left = in.u8(); left > 0; left--) {
      dimensions.add(in.u8());
      size = Math.min(size * dimensions.get(dimensions.size() - 1), MOST_BYTES + 1L);
    }
    if (size > MOST_BYTES || !Set.of(-1, 1, 2, 4).contains(type)) {
      throw new IOException("its parameter " + name + " is damaged");
    }
    return new Parameter(
        group, name, type, dimensions, ByteBuffer.wrap(in.bytes(size)).order(order()));
  }

  ByteOrder order() {
    return processor == MIPS ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  /**
   * The float that these bits stand for. DEC's has its words swapped, and a quarter of the value.
   */
  float real(int bits) {
    if (processor != DEC) {
      return Float.intBitsToFloat(bits);
    }
    // It has no infinity and no subnormal numbers: an exponent of 0 is zero.
    int swapped = Integer.rotateLeft(bits, 16);
    int exponent = swapped >>> 23 & 0xff;
    return exponent == 0
        ? 0
        : Math.scalb(Float.intBitsToFloat((swapped & 0x807fffff) | 0x3f800000), exponent - 129);
  }

  /** A list of over 255 goes on under its name with a 2, a 3 and so on. */
  private List<Parameter> parts(String name) {
    return Stream.iterate(1, part -> part + 1)
        .map(part -> part == 1 ? name : name + part)
        .takeWhile(parameters::containsKey)
        .map(parameters::get)
        .toList();
  }

  /** Whole numbers are signed. */
  double[] numbers(String name) {
    return parts(name).stream()
        .filter(part -> part.type > 0)
        .flatMapToDouble(
            part ->
                IntStream.range(0, part.data.limit() / part.type)
                    .mapToDouble(
                        i ->
                            part.type == 4
                                ? real(part.data.getInt(4 * i))
                                : part.type == 2 ? part.data.getShort(2 * i) : part.data.get(i)))
        .toArray();
  }

  double number(String name, double absent) {
    return Arrays.stream(numbers(name)).findFirst().orElse(absent);
  }

  List<String> texts(String name) {
    List<String> texts = new ArrayList<>();
    for (Parameter part : parts(name)) {
      int length = part.dimensions.isEmpty() ? 1 : part.dimensions.get(0);
      for (int from = 0; part.type < 0 && from < part.data.limit(); from += length) {
        byte[] text = new byte[length];
        part.data.get(from, text);
        texts.add(FileBytes.decode(text).trim());
      }
    }
    return texts;
  }
}
