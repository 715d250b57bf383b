package io.myolake.signal.correction;

import io.myolake.signal.Doubles;
import io.myolake.signal.pose.Pose;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes and reads the parts of which correction's state is made. */
final class Stored {
  private Stored() {}

  interface Writing<T> {
    void write(T value, DataOutput out) throws IOException;
  }

  interface Reading<T> {
    T read(DataInput in) throws IOException;
  }

  static <T> void writeAll(DataOutput out, Collection<T> values, Writing<T> each)
      throws IOException {
    out.writeInt(values.size());
    for (T value : values) {
      each.write(value, out);
    }
  }

  static <T> List<T> readAll(DataInput in, Reading<T> each) throws IOException {
    List<T> values = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      values.add(each.read(in));
    }
    return values;
  }

  static <T> void writeOptional(DataOutput out, @Nullable T value, Writing<T> present)
      throws IOException {
    out.writeBoolean(value != null);
    if (value != null) {
      present.write(value, out);
    }
  }

  static <T> @Nullable T readOptional(DataInput in, Reading<T> present) throws IOException {
    return in.readBoolean() ? present.read(in) : null;
  }

  static void writeText(DataOutput out, @Nullable String text) throws IOException {
    writeOptional(out, text, (value, to) -> to.writeUTF(value));
  }

  static @Nullable String readText(DataInput in) throws IOException {
    return readOptional(in, DataInput::readUTF);
  }

  static void writeRows(DataOutput out, double[][] rows) throws IOException {
    writeAll(out, Arrays.asList(rows), (row, to) -> Doubles.writeSized(to, row));
  }

  static double[][] readRows(DataInput in) throws IOException {
    return readAll(in, Doubles::readSized).toArray(double[][]::new);
  }

  static void writePose(DataOutput out, @Nullable Pose pose) throws IOException {
    writeOptional(
        out,
        pose,
        (value, to) ->
            Doubles.write(to, new double[] {value.x(), value.y(), value.z(), value.height()}));
  }

  static @Nullable Pose readPose(DataInput in) throws IOException {
    return readOptional(
        in,
        from ->
            new Pose(from.readDouble(), from.readDouble(), from.readDouble(), from.readDouble()));
  }
}
