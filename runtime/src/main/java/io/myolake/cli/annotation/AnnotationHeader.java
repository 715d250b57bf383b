package io.myolake.cli.annotation;

import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextTable;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.dataset.Annotation.Kind;
import io.myolake.schemas.Limits;
import io.myolake.settings.Suggestion;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the columns of a file of annotations stand for. */
final class AnnotationHeader {
  static final String LABEL = "label";
  static final String POSITION = "position";
  static final String VISIT = "visit";

  private static final List<String> SCOPE = List.of("study", "subject", "session", "recording");
  private static final List<String> OWN =
      List.of("start", "end", "duration", LABEL, POSITION, "time", "date");
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "start_time",
          "start",
          "onset",
          "start",
          "end_time",
          "end",
          "trial_type",
          LABEL,
          "file",
          "recording");

  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

  /** LABEL stands for positions too. */
  final Kind kind;

  /** From each target's or fact's name to its column. */
  final Map<String, Integer> values = new LinkedHashMap<>();

  final int width;
  private final Map<String, Integer> keys = new HashMap<>();

  /** Throws IllegalArgumentException with what to change. */
  AnnotationHeader(List<String> cells, Consumer<String> warnings) {
    width = cells.size();
    Set<String> seen = new HashSet<>();
    for (int column = 0; column < cells.size(); column++) {
      String name = cells.get(column);
      if (!name.isEmpty() && !seen.add(key(name))) {
        throw new IllegalArgumentException(
            "Invalid header: the column \"" + name + "\" stands twice");
      }
      if (isKey(name)) {
        keys.put(key(name), column);
      } else if (!name.isEmpty()) {
        Suggestion.refuseNear("column", key(name), SCOPE);
        Limits.checkText("name of a column", name);
        values.put(name, column);
      }
    }
    boolean labels = has(LABEL) || has(POSITION);
    boolean facts =
        has("date") || (!labels && !has("time") && (has("session") || visitColumn().isPresent()));
    if (Stream.of(labels, has("time"), facts).filter(is -> is).count() != 1
        || (!labels && (values.isEmpty() || has("start") || has("end") || has("duration")))) {
      throw new IllegalArgumentException(
          "Invalid header "
              + String.join(",", cells)
              + ": labels have the columns start, end and label; targets have time and a column each; "
              + "facts have date, visit or session, and a column each. A file has one of these kinds");
    }
    kind = labels ? Kind.LABEL : has("time") ? Kind.TARGET : Kind.FACT;
    if (labels && !values.isEmpty()) {
      if (!has("start")) {
        throw new IllegalArgumentException(
            "Unknown column "
                + Found.list(values.keySet())
                + ": name the times of labels start and end, or leave it out to label whole recordings");
      }
      warnings.accept("skipped the columns " + Found.list(values.keySet()));
    }
  }

  /** That of facts which names a visit. Beside a date, it is a fact like the others. */
  Optional<Integer> visitColumn() {
    return values.entrySet().stream()
        .filter(column -> key(column.getKey()).equals(VISIT))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /**
   * Passes over the columns of remarks among targets, and doubts commas that may part thousands.
   */
  void survey(List<TextTable.Row> rows, Consumer<String> warnings) {
    for (Map.Entry<String, Integer> column :
        kind == Kind.LABEL
            ? List.<Map.Entry<String, Integer>>of()
            : List.copyOf(new LinkedHashMap<>(values).entrySet())) {
      List<String> numbers =
          rows.stream()
              .map(row -> row.cell(column.getValue()))
              .filter(cell -> !Double.isNaN(Cells.number(cell)))
              .toList();
      List<String> commas = numbers.stream().filter(cell -> cell.contains(",")).toList();
      if (!commas.isEmpty() && commas.stream().allMatch(THOUSANDS.asMatchPredicate())) {
        warnings.accept(
            "the comma in "
                + commas.get(0)
                + " under \""
                + column.getKey()
                + "\" is read as a decimal mark");
      }
      if (numbers.isEmpty() && kind == Kind.TARGET && values.size() > 1) {
        values.remove(column.getKey());
        warnings.accept("skipped the column \"" + column.getKey() + "\", which has no numbers");
      }
    }
  }

  private static String key(String name) {
    String key = name.toLowerCase(Locale.ROOT).replaceAll("[ -]", "_");
    return SYNONYMS.getOrDefault(key, key);
  }

  static boolean isKey(String name) {
    return SCOPE.contains(key(name)) || OWN.contains(key(name));
  }

  boolean has(String key) {
    return keys.containsKey(key);
  }

  /** Empty if the row or the file lacks it. */
  String cell(TextTable.Row row, String key) {
    return row.cell(keys.getOrDefault(key, -1));
  }
}
