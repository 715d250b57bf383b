package io.myolake.signal.gait;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Follows one stream, an instant at a time, so that the cut into blocks cannot matter. */
interface GaitDetector {
  /** Takes an instant that has a value in some channel. Those left out since the last are a gap. */
  void take(long sample, long micros, double[] values, Outcomes outcomes);

  /** Gives what waits for the stream's end. */
  void finish(Outcomes outcomes);

  void write(DataOutput out) throws IOException;

  void read(DataInput in) throws IOException;
}
