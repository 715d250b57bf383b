package io.myolake.signal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Writes and reads arrays of state whose shape both sides know. */
public final class Doubles {
  private Doubles() {}

  /** Writes the values of each row. */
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
}
