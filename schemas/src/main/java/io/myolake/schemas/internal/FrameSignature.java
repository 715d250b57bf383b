package io.myolake.schemas.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Shows that a frame comes from somebody who has a key of its subject. Kafka does not tell a reader
 * who wrote a message.
 */
public final class FrameSignature {
  /** The Kafka header that holds it. Another kind of signature would have another name. */
  public static final String HEADER = "myolake.hmac-sha256";

  /** Among the settings of a Kafka client: its keys, as {@link #spell} gives them. */
  public static final String KEYS = "myolake.signing-keys";

  private static final String ALGORITHM = "HmacSHA256";

  private FrameSignature() {}

  /** The HMAC-SHA256 of some bytes, such as an encoded frame. */
  public static byte[] of(byte[] key, byte[] bytes) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(key, ALGORITHM));
      return mac.doFinal(bytes);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every Java has " + ALGORITHM, e);
    }
  }

  /**
   * Keys by {@link RecordingId#subjectKey}, as SUBJECT:KEY with commas between, both in the Base64
   * of URLs.
   */
  public static String spell(Map<String, byte[]> keys) {
    Base64.Encoder base64 = Base64.getUrlEncoder();
    return new TreeMap<>(keys)
        .entrySet().stream()
            .map(
                key ->
                    base64.encodeToString(key.getKey().getBytes(UTF_8))
                        + ":"
                        + base64.encodeToString(key.getValue()))
            .collect(Collectors.joining(","));
  }

  /** Reads what {@link #spell} gave, or throws IllegalArgumentException. */
  public static Map<String, byte[]> keys(String text) {
    Map<String, byte[]> keys = new HashMap<>();
    Base64.Decoder base64 = Base64.getUrlDecoder();
    for (String entry : text.isBlank() ? new String[0] : text.split(",", -1)) {
      String[] parts = entry.strip().split(":", -1);
      if (parts.length != 2 || !parts[0].matches("[\\w=-]+") || !parts[1].matches("[\\w-]{43}=")) {
        throw new IllegalArgumentException(
            "Invalid kafka.signing-keys: copy it unchanged from the file that enrol wrote");
      }
      keys.put(new String(base64.decode(parts[0]), UTF_8), base64.decode(parts[1]));
    }
    return keys;
  }
}
