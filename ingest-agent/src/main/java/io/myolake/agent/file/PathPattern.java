package io.myolake.agent.file;

import io.myolake.agent.internal.StatedFacts;
import io.myolake.agent.source.InputException;
import io.myolake.settings.Suggestion;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Takes facts from the end of a path, as in {@code {subject}/day{session}/R_{rep}_C_{label}.csv}. A
 * name that is no {@link Key} becomes an attribute of the recording, and a star stands for
 * anything.
 */
final class PathPattern {
  private static final Pattern PART = Pattern.compile("\\{(\\w{1,64})}|\\*|[^{}*]+");
  private static final int MOST_IN_A_NAME = 8;

  private final String text;
  private final List<String> names = new ArrayList<>();
  private final Pattern shortest;
  private final Pattern longest;

  /** Throws IllegalArgumentException with what to change. */
  PathPattern(String text) {
    this.text = text;
    StringBuilder expression = new StringBuilder();
    String pattern = text.replace('\\', '/').replaceFirst("^\\./", "");
    Matcher part = PART.matcher(pattern);
    for (int at = 0; at < pattern.length(); at = part.end()) {
      if (!part.region(at, pattern.length()).lookingAt()) {
        throw invalid("write each name in braces, as in {subject}/day{session}/*.csv");
      }
      String name = part.group(1) == null ? null : part.group(1).toLowerCase(Locale.ROOT);
      if (name == null) {
        expression.append(part.group().equals("*") ? "[^/]*\0" : Pattern.quote(part.group()));
      } else if (names.contains(name)) {
        expression.append("(?:\\").append(names.indexOf(name) + 1).append(')');
      } else {
        Suggestion.refuseNear("name in the pattern", name, StatedFacts.guarded(Key.columns()));
        names.add(name);
        expression.append("([^/]+\0)");
      }
    }
    if (names.isEmpty()
        || Arrays.stream(pattern.split("/", -1))
            .anyMatch(name -> name.replaceAll("[^{*]", "").length() > MOST_IN_A_NAME)
        || pattern.matches(".*[}*][{*].*")) {
      throw invalid(
          "it needs 1 to "
              + MOST_IN_A_NAME
              + " names in braces in a folder's or file's name, with some text between each two");
    }
    String whole = "(?i)(?:.*/)?" + expression + "(?:\\.gz)?";
    shortest = Pattern.compile(whole.replace("\0", "?"));
    longest = Pattern.compile(whole.replace("\0", ""));
  }

  private IllegalArgumentException invalid(String advice) {
    return new IllegalArgumentException("Invalid pattern \"" + text + "\": " + advice);
  }

  /** The facts by name; empty if the path does not match. */
  Optional<Map<String, String>> match(Path path) throws InputException {
    String whole =
        Normalizer.normalize(
                path.toAbsolutePath().normalize().toString().replace('\\', '/'),
                Normalizer.Form.NFC)
            .replaceFirst("\\.gz$", text.endsWith(".gz") ? ".gz" : "");
    Matcher one = shortest.matcher(whole);
    Matcher other = longest.matcher(whole);
    if (!one.matches() || !other.matches()) {
      return Optional.empty();
    }
    Map<String, String> facts = new LinkedHashMap<>();
    for (int i = 1; i <= names.size(); i++) {
      if (!one.group(i).equals(other.group(i))) {
        throw InputException.wrongCall(
            path.toString(),
            "Cannot tell whether {"
                + names.get(i - 1)
                + "} is \""
                + one.group(i)
                + "\" or \""
                + other.group(i)
                + "\": spell out more in --pattern, or use a manifest");
      }
      facts.put(names.get(i - 1), one.group(i));
    }
    return Optional.of(facts);
  }

  @Override
  public String toString() {
    return text;
  }
}
