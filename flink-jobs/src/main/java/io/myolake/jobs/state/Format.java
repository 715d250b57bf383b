package io.myolake.jobs.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;

/**
 * How values of one type are sent and stored. Savepoints name the implementing class, which must
 * keep its name and a public constructor without arguments.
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
