package io.myolake.jobs.reprocess.internal;

import io.myolake.lakehouse.StoredFrames;
import io.myolake.schemas.RecordingId;
import java.io.IOException;

/**
 * Has the frames of a subject's recordings: those that are stored, or those that mending is about
 * to store.
 */
public interface RecordingFrames {
  /** Gives one's frames in the order of their numbers. */
  void read(RecordingId id, StoredFrames.Sink sink) throws IOException;
}
