package io.myolake.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Who may see what, by the header Authorization. */
final class Tokens {
  private static final Pattern HEADER = Pattern.compile("(?i)(bearer|basic) +(\\S+) *");

  private final String token;
  private final Map<String, String> byStudy;

  /**
   * @param study the only one that may be seen, or null for all
   */
  record Access(@Nullable String study) {
    private static final Access ALL = new Access(null);

    /** A status without what concerns other studies, which the words of an alert may name. */
    Status view(Status status) {
      return study == null
          ? status
          : new Status(
              status.version(),
              status.time(),
              status.health(),
              status.service(),
              status.job(),
              status.alerts().stream()
                  .filter(alert -> alert.level().equals(Alert.CRITICAL))
                  .map(
                      alert ->
                          new Status.Alarm(
                              alert.name(),
                              alert.level(),
                              "Data may not be reaching the tables. Tell whoever runs Myolake"))
                  .toList(),
              status.lagMessages(),
              status.lastCommit(),
              Map.of(),
              status.devices().stream().filter(device -> device.study().equals(study)).toList(),
              status.stale().stream().filter(stale -> stale.study().equals(study)).toList());
    }
  }

  Tokens(Settings settings) {
    token = settings.text(Property.HTTP_TOKEN);
    byStudy = settings.studyTokens();
  }

  boolean areNeeded() {
    return !token.isEmpty();
  }

  /** Empty for a token that is missing or wrong. */
  Optional<Access> access(@Nullable String header) {
    byte[] given = given(requireNonNullElse(header, "")).getBytes(UTF_8);
    if (!areNeeded() || MessageDigest.isEqual(given, token.getBytes(UTF_8))) {
      return Optional.of(Access.ALL);
    }
    return byStudy.entrySet().stream()
        .filter(each -> MessageDigest.isEqual(given, each.getValue().getBytes(UTF_8)))
        .map(each -> new Access(each.getKey()))
        .findAny();
  }

  private static String given(String header) {
    Matcher parts = HEADER.matcher(header);
    if (!parts.matches()) {
      return "";
    }
    try {
      // A browser asks its user for a password, so the token never stands in an address.
      return parts.group(1).equalsIgnoreCase("basic")
          ? new String(Base64.getDecoder().decode(parts.group(2)), UTF_8).replaceFirst("[^:]*:", "")
          : parts.group(2);
    } catch (IllegalArgumentException e) {
      return "";
    }
  }
}
