package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.iceberg.UpdateProperties;
import org.jspecify.annotations.Nullable;

/**
 * Kafka's id of each topic whose offsets the tables hold. A topic that is made anew has the same
 * name and another id. The ids stand beside the offsets, in the properties of {@code totals}, as
 * {@code myolake.topic-id.CLUSTER.TOPIC}.
 */
public final class TopicIds {
  /** Follows the id of a topic that has been found to lack messages which the tables have had. */
  public static final String REWOUND = " rewound";

  private static final String PREFIX = "myolake.topic-id.";
  private static final Pattern GENERATION = Pattern.compile("(.*?)\\+(\\d{1,9})(\\..*)");

  private final Map<String, String> ids = new HashMap<>();

  /** From a table's properties. */
  public TopicIds(Map<String, String> properties) {
    properties.forEach(
        (key, id) -> {
          if (key.startsWith(PREFIX)) {
            ids.put(key.substring(PREFIX.length()), id);
          }
        });
  }

  /** As they are now. */
  public static TopicIds of(Lake lake) {
    return new TopicIds(lake.table(LakeTable.TOTALS).properties());
  }

  /** Null if none is recorded, as in tables of release 0.1.0. */
  public @Nullable String of(String cluster, String topic) {
    return ids.get(cluster + "." + topic);
  }

  /** Stores the ids of some topics, by their names. */
  public void record(Lake lake, String cluster, Map<String, String> topics) {
    if (!topics.isEmpty()) {
      UpdateProperties update = lake.table(LakeTable.TOTALS).updateProperties();
      topics.forEach((topic, id) -> update.set(PREFIX + cluster + "." + topic, id));
      update.commit();
      topics.forEach((topic, id) -> ids.put(cluster + "." + topic, id));
    }
  }

  /**
   * Whether a later generation reads another topic under the name of this log's. The log's offsets
   * then say nothing about any message that Kafka has.
   */
  public boolean isReplaced(String log) {
    String topic = log.substring(0, Math.max(0, log.lastIndexOf('-')));
    String own = ids.get(topic);
    if (own == null) {
      return false;
    }
    Name name = Name.of(topic);
    return ids.entrySet().stream()
        .filter(other -> other.getKey().contains("+") && name.precedes(Name.of(other.getKey())))
        .anyMatch(later -> !bare(later.getValue()).equals(bare(own)));
  }

  private static String bare(String id) {
    return id.replace(REWOUND, "");
  }

  private record Name(String topic, int generation) {
    static Name of(String text) {
      Matcher parts = GENERATION.matcher(text);
      return parts.matches()
          ? new Name(parts.group(1) + parts.group(3), Integer.parseInt(parts.group(2)))
          : new Name(text, 1);
    }

    boolean precedes(Name other) {
      return topic.equals(other.topic) && generation < other.generation;
    }
  }
}
