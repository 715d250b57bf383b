package io.myolake.settings;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** The error for an unknown name, with the nearest known one. */
public final class Suggestion {
  private static final int NEAR = 2;

  private Suggestion() {}

  static IllegalArgumentException unknown(
      String what, String name, String where, Collection<String> known) {
    String typed = name.toLowerCase(Locale.ROOT);
    String advice =
        known.stream()
            .filter(word -> Math.abs(word.length() - typed.length()) <= NEAR)
            .filter(
                word ->
                    !word.matches("\\d+")
                        && distance(typed, word.toLowerCase(Locale.ROOT))
                            <= Math.min(NEAR, word.length() / 2))
            .min(Comparator.comparingInt(word -> distance(typed, word.toLowerCase(Locale.ROOT))))
            .map(word -> "did you mean \"" + word + "\"?")
            .orElse("use one of " + String.join(", ", known));
    return new IllegalArgumentException(
        "Unknown " + what + " \"" + name + "\"" + where + ": " + advice);
  }

  /** Edits between two words, where swapping two neighbours counts as one. */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(Math.min(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + change);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }

  /**
   * For a place where any name will do, but some have a meaning.
   *
   * @throws IllegalArgumentException if the name is one slip of the finger away from a known one
   */
  public static void refuseNear(String what, String name, Collection<String> known) {
    if (!known.contains(name)
        && known.stream()
            .anyMatch(
                word ->
                    Math.abs(word.length() - name.length()) <= 1
                        && distance(name, word) <= 1
                        && word.length() > 4)) {
      throw unknown(what, name, "", known);
    }
  }
}
