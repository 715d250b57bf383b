package io.myolake.lakehouse;

import io.myolake.schemas.RecordingId;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;

/** A person in a study. */
public record Subject(String study, String name) {
  /** The subject of a recording. */
  public static Subject of(RecordingId id) {
    return new Subject(id.study(), id.subject());
  }

  /** The subject whose {@link #key} this is. */
  public static Subject ofKey(String key) {
    int study = key.indexOf(':') + 1;
    int slash = study + Integer.parseInt(key.substring(0, study - 1));
    return new Subject(key.substring(study, slash), key.substring(slash + 1));
  }

  /** The {@link RecordingId#subjectKey} of their recordings. */
  public String key() {
    return new RecordingId(study, name, name, name).subjectKey();
  }

  /** Matches their rows, and in a table that is partitioned by subject their files alone. */
  public Expression rows() {
    return Expressions.and(Expressions.equal("study", study), Expressions.equal("subject", name));
  }

  /** Matches the rows of one recording. */
  public static Expression rowsOf(RecordingId id) {
    return Expressions.and(
        of(id).rows(),
        Expressions.equal("session", id.session()),
        Expressions.equal("recording", id.name()));
  }

  @Override
  public String toString() {
    return "subject \""
        + name
        + "\""
        + (study.equals(RecordingId.DEFAULT_STUDY) ? "" : " of study \"" + study + "\"");
  }
}
