package io.myolake.schemas.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * The topic that tells a study's agents who has been withdrawn. It has one partition, and a message
 * for each such subject.
 */
public final class WithdrawalTopic {
  /** The value of each message. Its key says all. */
  public static final String VALUE = "{\"version\": 1}";

  private WithdrawalTopic() {}

  /** That of a study, named as that of its frames. */
  public static String name(String study) {
    return Topics.frames(study).replaceFirst("\\.frames\\.", ".withdrawals.");
  }

  /**
   * The SHA-256 of a {@link RecordingId#subjectKey} in hexadecimal, so that the pseudonym is not
   * written to the broker again.
   */
  public static String key(String subjectKey) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(subjectKey.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }
}
