package io.myolake.lakehouse.dataset.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.lakehouse.Subject;
import io.myolake.schemas.internal.FrameSignature;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The names and dates that stand for subjects' own. They follow from a secret key and the real
 * names alone.
 */
public class KeyedNames {
  /** Dates move back by one week to so many: about ten years. */
  private static final int MOST_WEEKS = 520;

  private final byte[] key;

  public KeyedNames(byte[] key) {
    this.key = key.clone();
  }

  private byte[] digest(String... parts) {
    return FrameSignature.of(
        key,
        Stream.of(parts)
            .map(part -> part.length() + ":" + part)
            .collect(Collectors.joining())
            .getBytes(UTF_8));
  }

  /** Letters alone, so that no number or date is seen in it by chance. */
  public String name(String... parts) {
    byte[] digest = digest(parts);
    return IntStream.range(0, 12)
        .mapToObj(
            i -> String.valueOf("BCDFGHJKLMNPQRSTVWXZ".charAt(Byte.toUnsignedInt(digest[i]) % 20)))
        .collect(Collectors.joining());
  }

  public String study(String study) {
    return name("study", study);
  }

  public String subject(Subject subject) {
    return name("subject", subject.key());
  }

  /** Whole weeks keep the day of the week and the time of day. */
  public Duration shift(Subject subject) {
    return Duration.ofDays(
        -7L
            * (1
                + Math.floorMod(
                    ByteBuffer.wrap(digest("shift", subject.key())).getLong(), MOST_WEEKS)));
  }
}
