package io.myolake.infra;

import java.io.Closeable;
import java.io.IOException;

/** A cluster that runs jobs. Closing it ends a cluster of ours, and leaves any other as it is. */
public interface Flink extends Closeable {
  /** Starts a job, or finds it running. */
  RunningJob submit(Launch launch) throws IOException;
}
