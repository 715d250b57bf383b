package io.myolake.signal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes and reads the parts of which state is made. Not meant for other programs. */
public final class Stored {
  private Stored() {}

  /** Writes one value. */
  public interface Writing<T> {
    void write(T value, DataOutput out) throws IOException;
  }

  /** Reads one value. */
  public interface Reading<T> {
    T read(DataInput in) throws IOException;
  }

  public static <T> void writeAll(DataOutput out, Collection<T> values, Writing<T> each)
      throws IOException {
    out.writeInt(values.size());
    for (T value : values) {
      each.write(value, out);
    }
  }

  public static <T> List<T> readAll(DataInput in, Reading<T> each) throws IOException {
    List<T> values = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      values.add(each.read(in));
    }
    return values;
  }

  public static <T> void writeOptional(DataOutput out, @Nullable T value, Writing<T> present)
      throws IOException {
    out.writeBoolean(value != null);
    if (value != null) {
      present.write(value, out);
    }
  }

  public static <T> @Nullable T readOptional(DataInput in, Reading<T> present) throws IOException {
    return in.readBoolean() ? present.read(in) : null;
  }

  public static void writeText(DataOutput out, @Nullable String text) throws IOException {
    writeOptional(out, text, (value, to) -> to.writeUTF(value));
  }

  public static @Nullable String readText(DataInput in) throws IOException {
    return readOptional(in, DataInput::readUTF);
  }

  public static void writeRows(DataOutput out, double[][] rows) throws IOException {
    writeAll(out, Arrays.asList(rows), (row, to) -> Doubles.writeSized(to, row));
  }

  public static double[][] readRows(DataInput in) throws IOException {
    return readAll(in, Doubles::readSized).toArray(double[][]::new);
  }

  public static void writeBits(DataOutput out, BitSet bits) throws IOException {
    writeAll(out, bits.stream().boxed().toList(), (bit, to) -> to.writeInt(bit));
  }

  public static void readBits(DataInput in, BitSet bits) throws IOException {
    bits.clear();
    readAll(in, DataInput::readInt).forEach(bits::set);
  }

  public static void writeLongs(DataOutput out, long... values) throws IOException {
    for (long value : values) {
      out.writeLong(value);
    }
  }

  public static void readLongs(DataInput in, long[] values) throws IOException {
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readLong();
    }
  }

  public static void writeSeries(DataOutput out, Map<Long, double[]> points) throws IOException {
    out.writeInt(points.size());
    for (Map.Entry<Long, double[]> point : points.entrySet()) {
      out.writeLong(point.getKey());
      Doubles.writeSized(out, point.getValue());
    }
  }

  public static void readSeries(DataInput in, Map<Long, double[]> points) throws IOException {
    for (int count = in.readInt(); count > 0; count--) {
      points.put(in.readLong(), Doubles.readSized(in));
    }
  }
}
