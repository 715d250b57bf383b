package io.myolake.jobs.recording;

import io.myolake.engine.internal.SeriesKeys;
import io.myolake.lakehouse.Subject;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import org.jspecify.annotations.Nullable;

/**
 * A subject's recordings with one kind of device in one placement, which are corrected toward one
 * reference.
 */
public record Series(Subject subject, @Nullable String device, @Nullable String placement) {
  /** The basis of a series' first recording. */
  public static final String NO_BASIS = SeriesKeys.NO_BASIS;

  /** The series of a recording. */
  public static Series of(Recording recording) {
    return new Series(Subject.of(recording.id()), recording.device(), recording.placement());
  }

  /** Tells it from the subject's other series. */
  public String key() {
    return SeriesKeys.of(device, placement);
  }

  /** The basis of the recording that is processed after one with this basis, name and recipe. */
  public static String basisAfter(String basis, RecordingId id, String recipe) {
    return SeriesKeys.basisAfter(basis, id, recipe);
  }
}
