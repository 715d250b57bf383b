package io.myolake.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.regex.Pattern;

/** Where frames go in Kafka: a topic for each study, keyed by subject. */
public final class Topics {
  private static final String PREFIX = "myolake.frames.";

  /** Matches the topic of every study. */
  public static final Pattern FRAMES = Pattern.compile(Pattern.quote(PREFIX) + ".+");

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

  /** The topic of a study's live predictions, named likewise. */
  public static String live(String study) {
    return name("myolake.live.", study);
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
