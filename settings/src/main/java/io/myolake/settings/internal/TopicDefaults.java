package io.myolake.settings.internal;

/** What Myolake adds to Kafka's client settings, for the topics that a client makes. */
public final class TopicDefaults {
  /** The value of kafka.partitions, where that is set. Without it the broker decides. */
  public static final String PARTITIONS = "myolake.partitions";

  private TopicDefaults() {}
}
