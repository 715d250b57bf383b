package io.myolake.lakehouse;

import java.io.IOException;
import java.util.Collection;
import java.util.stream.Collectors;

/** Says what there is, where a user has named something that is not. */
public final class Found {
  private static final int MOST_NAMED = 12;

  private Found() {}

  /** Fails for the first of the wanted names that is not among those that some place has. */
  public static void require(
      String what, Collection<String> wanted, Collection<String> present, String place)
      throws IOException {
    for (String name : wanted) {
      if (!present.contains(name)) {
        throw new IOException(unknown(what, name, present, place));
      }
    }
  }

  /** The message for a name that some place lacks. */
  public static String unknown(String what, String name, Collection<String> present, String place) {
    return "Unknown " + what + " \"" + name + "\": " + place + " has " + list(present);
  }

  /** The first of some names, in quotes. */
  public static String list(Collection<String> names) {
    return names.isEmpty()
        ? "none"
        : names.stream()
                .limit(MOST_NAMED)
                .map(name -> '"' + name + '"')
                .collect(Collectors.joining(", "))
            + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
  }
}
