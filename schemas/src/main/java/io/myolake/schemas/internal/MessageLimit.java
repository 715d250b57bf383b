package io.myolake.schemas.internal;

import io.myolake.schemas.Topics;
import java.util.HashMap;
import java.util.Map;

/** The largest message, where a broker allows less than a frame may have. */
public final class MessageLimit {
  /** Follows Kafka's own words for a message that is too large. */
  public static final String REMEDY =
      "A frame is larger than the topic or kafka.message-limit allows: raise those";

  private MessageLimit() {}

  /** The settings of a new topic, which takes no larger messages than its maker would send. */
  public static Map<String, String> topicSettings(String topic, Map<String, String> client) {
    Map<String, String> settings = new HashMap<>(Topics.settings(topic));
    settings.computeIfPresent(
        "max.message.bytes", (name, most) -> client.getOrDefault("max.request.size", most));
    return settings;
  }
}
