package io.myolake.cli.release;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What users can rely on, as facts about things: a line for a thing, and an indented one for each
 * fact. Facts are worded so that a compatible change only adds some. The exception is one that
 * begins with {@link #REQUIRES}, which may go but must not be added.
 */
public final class Listing {
  static final String REQUIRES = "requires ";

  private static final String INDENT = "  ";
  private static final Pattern RANGE = Pattern.compile("takes (-?[\\d.]+) to (-?[\\d.]+)");

  private final Map<String, Set<String>> written = new TreeMap<>();
  private final Map<String, Set<String>> all = new TreeMap<>();

  static Listing parse(List<String> lines) {
    Listing listing = new Listing();
    String thing = "";
    for (String line : lines) {
      if (line.startsWith(INDENT)) {
        listing.add(thing, line.substring(INDENT.length()));
      } else if (!line.startsWith("#")) {
        thing = line;
        listing.add(thing);
      }
    }
    return listing;
  }

  void add(String thing, String... facts) {
    written.computeIfAbsent(thing, absent -> new TreeSet<>()).addAll(List.of(facts));
    all.computeIfAbsent(thing, absent -> new TreeSet<>()).addAll(List.of(facts));
  }

  /** A fact that follows from others. It keeps an earlier promise, but is not written out. */
  void addImplied(String thing, String fact) {
    all.computeIfAbsent(thing, absent -> new TreeSet<>()).add(fact);
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    written.forEach(
        (thing, facts) -> {
          lines.add(thing);
          facts.forEach(fact -> lines.add(INDENT + fact));
        });
    return lines;
  }

  /** What would stop working for a user of this listing's release who moves to the later one. */
  List<String> brokenBy(Listing later) {
    List<String> breaks = new ArrayList<>();
    written.forEach(
        (thing, facts) -> {
          Set<String> now = later.all.get(thing);
          if (now == null) {
            breaks.add(thing + " is gone");
            return;
          }
          facts.stream()
              .filter(fact -> !fact.startsWith(REQUIRES) && !holds(fact, now))
              .forEach(fact -> breaks.add(thing + " has lost: " + fact));
          now.stream()
              .filter(fact -> fact.startsWith(REQUIRES) && !facts.contains(fact))
              .forEach(fact -> breaks.add(thing + " now " + fact));
        });
    return breaks;
  }

  private static boolean holds(String fact, Set<String> now) {
    Matcher was = RANGE.matcher(fact);
    return now.contains(fact)
        || (was.matches()
            && now.stream()
                .map(RANGE::matcher)
                .filter(Matcher::matches)
                .anyMatch(is -> bound(is, 1) <= bound(was, 1) && bound(is, 2) >= bound(was, 2)));
  }

  private static double bound(Matcher range, int group) {
    return Double.parseDouble(range.group(group));
  }
}
