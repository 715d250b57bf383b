package io.myolake.signal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Writes and reads arrays of state. */
public final class Doubles {
  private Doubles() {}

  /** Writes the values of each row, for a reader that knows their shape. */
  public static void write(DataOutput out, double[]... rows) throws IOException {
    for (double[] row : rows) {
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * row.length);
      bytes.asDoubleBuffer().put(row);
      out.write(bytes.array());
    }
  }

  /** Fills each row. */
  public static void read(DataInput in, double[]... rows) throws IOException {
    for (double[] row : rows) {
      byte[] bytes = new byte[Double.BYTES * row.length];
      in.readFully(bytes);
      ByteBuffer.wrap(bytes).asDoubleBuffer().get(row);
    }
  }

  /** Writes the length of a row, then its values. */
  public static void writeSized(DataOutput out, double[] row) throws IOException {
    out.writeInt(row.length);
    write(out, row);
  }

  /** Reads what {@link #writeSized} wrote. */
  public static double[] readSized(DataInput in) throws IOException {
    double[] row = new double[in.readInt()];
    read(in, row);
    return row;
  }
}
