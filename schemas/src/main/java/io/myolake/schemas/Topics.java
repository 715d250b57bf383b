package io.myolake.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Where frames go in Kafka: a topic for each study, keyed by subject. */
public final class Topics {
  private static final String PREFIX = "myolake.frames.";
  private static final String AGENTS_PREFIX = "myolake.agents.";
  private static final String LIVE_PREFIX = "myolake.live.";

  /** Matches the topic of every study. */
  public static final Pattern FRAMES = Pattern.compile(Pattern.quote(PREFIX) + ".+");

  /** Matches the topic of every study's agents. */
  public static final Pattern AGENTS = Pattern.compile(Pattern.quote(AGENTS_PREFIX) + ".+");

  /** Matches the live topic of every study. */
  public static final Pattern LIVE = Pattern.compile(Pattern.quote(LIVE_PREFIX) + ".+");

  /** The consumer group under which the job reports the offsets that the tables have reached. */
  public static final String GROUP = "myolake";

  /** The size of message that topics and producers must allow: a frame and Kafka's wrapping. */
  public static final int MESSAGE_BYTES = Limits.FRAME_BYTES + (1 << 20);

  private Topics() {}

  /**
   * The topic of a study's frames. Each byte of the name other than a-z, 0-9 and the hyphen is
   * written as an underscore and two hexadecimal digits, so that no two studies share a topic, or a
   * broker's folder on a file system that ignores letter case.
   */
  public static String frames(String study) {
    return name(PREFIX, study);
  }

  /** The topic of the reports of a study's agents, named likewise. */
  public static String agents(String study) {
    return name(AGENTS_PREFIX, study);
  }

  /** The study of a topic of frames. */
  public static String study(String topic) {
    return URLDecoder.decode(
        topic.substring(PREFIX.length()).replaceAll("_(\\p{XDigit}{2})", "%$1"), UTF_8);
  }

  /**
   * The settings that a topic of frames or of reports is made with. The broker stamps the messages,
   * since it would refuse those of an agent whose clock is ahead, and soon delete those of one
   * whose clock is behind.
   */
  public static Map<String, String> settings(String topic) {
    return FRAMES.matcher(topic).matches()
        ? Map.of(
            "message.timestamp.type",
            "LogAppendTime",
            "max.message.bytes",
            String.valueOf(MESSAGE_BYTES))
        : Map.of(
            "message.timestamp.type",
            "LogAppendTime",
            "cleanup.policy",
            "compact,delete",
            "retention.ms",
            String.valueOf(Duration.ofDays(90).toMillis()),
            "segment.ms",
            String.valueOf(Duration.ofHours(1).toMillis()),
            "flush.messages",
            String.valueOf(Long.MAX_VALUE));
  }

  /**
   * Names a Kafka cluster in one generation, within which an offset always means the same message.
   */
  public static String cluster(String id, int generation) {
    return generation == 1 ? id : id + "+" + generation;
  }

  /** The name under which the tables know a partition. */
  public static String log(String cluster, String topic, int partition) {
    return cluster + "." + topic + "-" + partition;
  }

  /** The topic and the number of the partition that has such a name, if it is in this cluster. */
  public static Optional<Map.Entry<String, Integer>> partition(String cluster, String log) {
    int dash = log.lastIndexOf('-');
    return log.startsWith(cluster + "." + PREFIX)
        ? Optional.of(
            Map.entry(
                log.substring(cluster.length() + 1, dash),
                Integer.parseInt(log.substring(dash + 1))))
        : Optional.empty();
  }

  /** The topic of a study's live features and predictions, named as that of its frames. */
  public static String live(String study) {
    return name(LIVE_PREFIX, study);
  }

  private static String name(String prefix, String study) {
    StringBuilder topic = new StringBuilder(prefix);
    for (byte b : study.getBytes(UTF_8)) {
      if ((b >= 'a' && b <= 'z') || (b >= '0' && b <= '9') || b == '-') {
        topic.append((char) b);
      } else {
        topic.append('_').append(HexFormat.of().toHexDigits(b));
      }
    }
    return topic.toString();
  }
}
