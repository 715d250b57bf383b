package io.myolake.signal.filter;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.OptionalInt;

/**
 * A running filter over all channels of a stream.
 *
 * <p>NaN stands for a missing sample. It stays NaN, and the channel starts again from the steady
 * state of its next sample.
 */
public interface Filter {
  /**
   * Filters a block in place.
   *
   * @param values by channel, all of one length
   * @param firstSample the number of the block's first sample in the recording
   */
  void apply(double[][] values, long firstSample);

  /** Starts all channels again, as after a missing sample. */
  void restart();

  /** How many samples the start takes to fade to 5 %. */
  long settlingSamples();

  /** The mains frequency in Hz, if this filter has been given it or has found it. */
  default OptionalInt mains() {
    return OptionalInt.empty();
  }

  /** Writes the state. */
  void write(DataOutput out) throws IOException;

  /** Takes on the state written by a filter with the same settings. */
  void read(DataInput in) throws IOException;
}
