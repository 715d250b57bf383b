package io.myolake.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

/** The four names that identify a recording. */
public record RecordingId(String study, String subject, String session, String name) {
  /** The study of a recording for which none is named. */
  public static final String DEFAULT_STUDY = "default";

  public RecordingId {
    Limits.checkText("study", study);
    Limits.checkRange(
        "length of the study's name", study.getBytes(UTF_8).length, 1, Limits.STUDY_BYTES);
    Limits.checkText("subject", subject);
    Limits.checkText("session", session);
    Limits.checkText("recording", name);
  }

  /** A text that is the same for all recordings of this subject, and for no others. */
  public String subjectKey() {
    // The length of the study's name keeps "a/b", "c" apart from "a", "b/c".
    return study.length() + ":" + study + "/" + subject;
  }

  @Override
  public String toString() {
    return "recording \"%s\" (study %s, subject %s, session %s)"
        .formatted(name, study, subject, session);
  }
}
