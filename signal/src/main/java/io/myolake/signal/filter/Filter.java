package io.myolake.signal.filter;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.OptionalInt;

/**
 * A running filter over all channels of a stream.
 *
 * <p>NaN stands for a missing sample. It stays NaN, and the channel starts again from the steady
 * state of its next sample. Only a force's baseline and creep outlast it.
 */
public interface Filter {
  /** Leaves the samples as they are. */
  Filter NONE = (values, firstSample) -> {};

  /**
   * Filters a block in place.
   *
   * @param values by channel, all of one length
   * @param firstSample the number of the block's first sample in the recording
   */
  void apply(double[][] values, long firstSample);

  /** Starts all channels again, as after a missing sample. */
  default void restart() {}

  /** How many samples the start takes to fade to 5 %. */
  default long settlingSamples() {
    return 0;
  }

  /** The mains frequency in Hz, if this filter has been given it or has found it. */
  default OptionalInt mains() {
    return OptionalInt.empty();
  }

  /** Writes the state. */
  default void write(DataOutput out) throws IOException {}

  /** Takes on the state written by a filter with the same settings. */
  default void read(DataInput in) throws IOException {}
}
