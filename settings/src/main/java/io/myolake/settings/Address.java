package io.myolake.settings;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A host and a port. An IPv6 address is written in brackets. */
public record Address(String host, int port) {
  static final String HOST = "[A-Za-z0-9_.-]{1,253}|\\[[0-9A-Fa-f:.]{2,45}]";
  private static final Pattern WHOLE = Pattern.compile("(" + HOST + "):(\\d{1,5})");
  private static final int LAST_PORT = 65535;

  /** Empty unless the text is HOST:PORT. */
  public static Optional<Address> parse(String text) {
    Matcher parts = WHOLE.matcher(text.strip());
    return parts.matches() && Integer.parseInt(parts.group(2)) <= LAST_PORT
        ? Optional.of(new Address(parts.group(1), Integer.parseInt(parts.group(2))))
        : Optional.empty();
  }

  /**
   * Whether only this computer can reach the host. It goes by the spelling, and asks no name
   * server.
   */
  public boolean isLoopback() {
    return host.matches("(?i)localhost|127(\\.\\d{1,3}){3}|\\[?::1]?");
  }

  /** Whether it stands for every address of the computer. */
  public boolean isEverywhere() {
    return host.equals("0.0.0.0") || host.equals("[::]");
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
