package io.myolake.settings;

import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The blocks of a PEM text. */
public final class Pem {
  private Pem() {}

  /** Its certificates; empty if it has none. */
  public static String certificates(String text) {
    return blocks("CERTIFICATE", text);
  }

  /** Its key in unencrypted PKCS #8; empty if it has none. */
  public static String key(String text) {
    return blocks("PRIVATE KEY", text);
  }

  private static String blocks(String kind, String text) {
    return Pattern.compile("-----BEGIN " + kind + "-----[^-]+-----END " + kind + "-----")
        .matcher(text.replace("\r", ""))
        .results()
        .map(block -> block.group() + "\n")
        .collect(Collectors.joining());
  }
}
