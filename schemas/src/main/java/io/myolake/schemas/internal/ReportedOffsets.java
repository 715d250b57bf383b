package io.myolake.schemas.internal;

import io.myolake.schemas.Topics;

/**
 * The offsets of {@link Topics#GROUP}. Each carries, as its metadata, the id of the topic in which
 * the tables have reached it.
 */
public final class ReportedOffsets {
  private ReportedOffsets() {}

  /** Whether an offset holds for the topic that Kafka has now. Release 0.1.0 sent no metadata. */
  public static boolean holdsFor(String metadata, String topicId) {
    return metadata.isEmpty() || metadata.equals(topicId);
  }
}
