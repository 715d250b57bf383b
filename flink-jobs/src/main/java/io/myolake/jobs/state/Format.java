package io.myolake.jobs.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;

/**
 * How values of one type are sent and stored. A format of state needs a public constructor without
 * arguments. Savepoints know Myolake's own by a fixed name, and any other by that of its class.
 *
 * <p>To change what is stored, raise {@link #version} and add a case to {@link #read}. The earlier
 * cases stay, since a value keeps its version until it is next written.
 */
public interface Format<T> extends Serializable {
  /** The type of the values. */
  Class<T> type();

  /** The version that {@link #write} writes. It stands before every value. */
  int version();

  /** Writes a value in the current version. */
  void write(T value, DataOutput out) throws IOException;

  /** Reads a value of this version or any earlier one. */
  T read(int version, DataInput in) throws IOException;
}
