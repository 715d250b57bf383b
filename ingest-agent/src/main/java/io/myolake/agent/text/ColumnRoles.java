package io.myolake.agent.text;

import io.myolake.agent.source.InputException;
import io.myolake.schemas.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What each column of a table of samples is for. Columns count from 0, and {@link #NONE} stands for
 * one that the table lacks.
 *
 * @param time a time or a running index
 * @param used the number of columns up to the last that is not always empty
 */
record ColumnRoles(List<Integer> channels, int time, int label, int position, int used) {
  static final int NONE = -1;

  private static final Pattern TIME =
      Pattern.compile(
          "(time|times|zeit|tiempo|((unix|system|device|host|epoch|lsl)[ _]?)?time[ _]?stamps?|(date|unix|epoch|sample|elapsed|relative)[ _]?time|elapsed|(milli|micro)?seconds|millis|micros)"
              + "[ _,/]{0,2}(in )?([(\\[]?([muµμn]?s|m?sec|seconds|milliseconds|microseconds)[)\\]]?)?");

  /** These may name a channel too, so their values must also rise. */
  private static final Pattern SHORT_TIME =
      Pattern.compile("(t|sec|msec|ms|temps|tempo)[ _]?([(\\[]?[muµμn]?s[)\\]]?)?");

  private static final int ROWS_TRIED = 500;
  private static final int FEWEST_RISING = 30;
  private static final Pattern INDEX =
      Pattern.compile(
          "index|idx|[in#]|no\\.?|row|n?seq(uence)?|count(er)?|unnamed: 0|(samples?|frame|packet|package)([ _]?(index|idx|number|num|no\\.?|nr|id|count(er)?|#))?");
  private static final List<String> LABELS = List.of("label", "labels", "class", "gesture");

  private enum Content {
    EMPTY,
    TEXT,
    NUMBERS
  }

  static boolean isReserved(String name) {
    String word = name.toLowerCase(Locale.ROOT);
    return word.equals("time") || word.equals("label") || word.equals("position");
  }

  static ColumnRoles of(
      List<NumberedLine> rows,
      TextDialect dialect,
      TableHeading heading,
      TextOptions options,
      String place,
      Consumer<String> warnings,
      boolean seeksTimes)
      throws InputException {
    List<String> words =
        heading.names().stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    boolean named = words.stream().anyMatch(word -> !word.isEmpty());
    Content[] content = content(rows, dialect);
    int used = dialect.width();
    while (content[used - 1] == Content.EMPTY && words.get(used - 1).isEmpty()) {
      used--;
    }
    List<Integer> free =
        IntStream.range(0, used).boxed().collect(Collectors.toCollection(ArrayList::new));
    Predicate<String> applies =
        wanted ->
            !options.oneOfSeveral()
                || wanted.matches("\\d+")
                || words.contains(wanted.toLowerCase(Locale.ROOT));
    for (String ignored : options.ignoredColumns().stream().filter(applies).toList()) {
      free.remove(Integer.valueOf(find("column to ignore", ignored, heading, place)));
    }
    int label = NONE;
    if (options.labelColumn() != null && applies.test(options.labelColumn())) {
      label = find("label column", options.labelColumn(), heading, place);
      free.remove(Integer.valueOf(label));
      used = Math.max(used, label + 1);
    }
    for (String word : LABELS) {
      label = label == NONE ? take(free, column -> words.get(column).equals(word)) : label;
    }
    if (label != NONE
        && options.labelColumn() == null
        && free.stream().map(words::get).anyMatch(LABELS::contains)) {
      warnings.accept(
          place
              + ": several columns may hold labels, and "
              + describe(label, heading)
              + " is taken. To take another, give --label-column");
    }
    int position = take(free, column -> words.get(column).equals("position"));
    Predicate<Integer> isTime =
        column ->
            TIME.matcher(words.get(column)).matches()
                || (SHORT_TIME.matcher(words.get(column)).matches()
                    && mostSteps(rows, dialect, column, step -> step > 0))
                || (!named && isStamp(rows, dialect, column));
    // "index" is also a finger, so the name alone is not enough.
    Predicate<Integer> isIndex =
        column ->
            (INDEX.matcher(words.get(column)).matches()
                    || (named && column == 0 && words.get(0).isEmpty()))
                && mostSteps(rows, dialect, column, step -> step == 1);
    int time = take(free, isTime);
    time = time == NONE ? take(free, isIndex) : time;
    free.removeIf(isTime.or(isIndex));
    if (seeksTimes
        && time == NONE
        && free.contains(0)
        && words.get(0).isEmpty()
        && free.stream().filter(column -> content[column] == Content.NUMBERS).count() > 1
        && alwaysRises(rows, dialect, 0)
        && free.stream()
            .skip(1)
            .anyMatch(
                column ->
                    content[column] == Content.NUMBERS && !alwaysRises(rows, dialect, column))) {
      time = free.remove(0);
      warnings.accept(
          place
              + ": column 1 keeps rising, and is taken for the time. If it is a channel, give --signal-columns all");
    }
    if (label == NONE
        && !named
        && free.stream().filter(column -> content[column] == Content.TEXT).count() == 1) {
      label = take(free, column -> content[column] == Content.TEXT);
      warnings.accept(place + ": took the text in column " + (label + 1) + " for labels");
    }
    List<Integer> channels = channels(free, content, words, heading, place, warnings);
    if (!named && label == NONE && channels.size() > 1) {
      suspectLabels(rows, dialect, channels.get(channels.size() - 1), place, warnings);
    }
    if (time == NONE && channels.size() > 1) {
      suspectTimes(rows, dialect, heading, channels.get(0), place, warnings);
    }
    return new ColumnRoles(channels, time, label, position, used);
  }

  static String describe(int column, TableHeading heading) {
    String name = heading.names().get(column);
    return "column " + (column + 1) + (name.isEmpty() ? "" : " (" + name + ")");
  }

  private static int take(List<Integer> free, Predicate<Integer> test) {
    int column = free.stream().filter(test).findFirst().orElse(NONE);
    free.remove(Integer.valueOf(column));
    return column;
  }

  private static int find(String what, String wanted, TableHeading heading, String place)
      throws InputException {
    List<String> names = heading.names();
    if (wanted.matches("\\d{1,9}")
        && Integer.parseInt(wanted) >= 1
        && Integer.parseInt(wanted) <= names.size()) {
      return Integer.parseInt(wanted) - 1;
    }
    for (int column = 0; column < names.size(); column++) {
      if (names.get(column).equalsIgnoreCase(wanted)) {
        return column;
      }
    }
    String known =
        names.stream().filter(name -> !name.isEmpty()).limit(40).collect(Collectors.joining(", "));
    throw InputException.wrongCall(
        place,
        "Unknown "
            + what
            + " \""
            + wanted
            + "\": give a number from 1 to "
            + names.size()
            + (known.isEmpty() ? "" : ", or one of " + known));
  }

  /**
   * A column is text only if it has no number at all, so that a damaged channel is never dropped.
   */
  private static Content[] content(List<NumberedLine> rows, TextDialect dialect) {
    LineFields fields = dialect.fields();
    Content[] content = new Content[dialect.width()];
    Arrays.fill(content, Content.EMPTY);
    for (NumberedLine row : rows) {
      row.into(fields);
      for (int column = 0; column < content.length && fields.count() == content.length; column++) {
        if (content[column] != Content.NUMBERS && !fields.isEmpty(column)) {
          content[column] =
              fields.isNumber(column) || fields.isMissing(column) ? Content.NUMBERS : Content.TEXT;
        }
      }
    }
    return content;
  }

  private static boolean isStamp(List<NumberedLine> rows, TextDialect dialect, int column) {
    return !Double.isNaN(
        Times.seconds(rows.get(rows.size() / 2).into(dialect.fields()).text(column)));
  }

  /**
   * Without a header, a last column of labels looks like a channel, except that it hardly changes.
   */
  private static void suspectLabels(
      List<NumberedLine> rows,
      TextDialect dialect,
      int column,
      String place,
      Consumer<String> warnings) {
    LineFields fields = dialect.fields();
    int changes = 0;
    double before = Double.NaN;
    for (NumberedLine row : rows) {
      double value = row.into(fields).number(column, dialect.decimalMark());
      changes += value == before ? 0 : 1;
      before = value;
    }
    if (changes < rows.size() / 100) {
      warnings.accept(
          place
              + ": column "
              + (column + 1)
              + " hardly changes, but is read as a channel. If it holds labels, give --label-column "
              + (column + 1));
    }
  }

  private static void suspectTimes(
      List<NumberedLine> rows,
      TextDialect dialect,
      TableHeading heading,
      int column,
      String place,
      Consumer<String> warnings) {
    if (rows.size() >= ROWS_TRIED && mostSteps(rows, dialect, column, step -> step > 0)) {
      warnings.accept(
          place
              + ": "
              + describe(column, heading)
              + " keeps rising, but is read as a channel. If it holds times, give --ignore-columns "
              + (column + 1));
    }
  }

  /** No muscle's signal does. A damaged row or two are allowed for. */
  private static boolean alwaysRises(List<NumberedLine> rows, TextDialect dialect, int column) {
    LineFields fields = dialect.fields();
    double[] values =
        rows.stream()
            .mapToDouble(row -> row.into(fields).number(column, dialect.decimalMark()))
            .filter(Double::isFinite)
            .toArray();
    return values.length >= FEWEST_RISING
        && IntStream.range(1, values.length).filter(i -> values[i] < values[i - 1]).count()
            <= values.length / 100
        && 3 * IntStream.range(1, values.length).filter(i -> values[i] > values[i - 1]).count()
            > values.length;
  }

  /** Whether four in five of the steps from one row to the next pass the test. */
  private static boolean mostSteps(
      List<NumberedLine> rows, TextDialect dialect, int column, DoublePredicate test) {
    LineFields fields = dialect.fields();
    double[] values =
        rows.stream()
            .limit(ROWS_TRIED)
            .mapToDouble(row -> row.into(fields).number(column, dialect.decimalMark()))
            .filter(Double::isFinite)
            .toArray();
    return 5
            * IntStream.range(1, values.length)
                .filter(i -> test.test(values[i] - values[i - 1]))
                .count()
        >= 4L * (values.length - 1);
  }

  /** Those of the columns without another role that hold numbers. */
  private static List<Integer> channels(
      List<Integer> free,
      Content[] content,
      List<String> words,
      TableHeading heading,
      String place,
      Consumer<String> warnings)
      throws InputException {
    List<Integer> channels = new ArrayList<>();
    for (int column : free) {
      if (content[column] == Content.TEXT || isReserved(words.get(column))) {
        warnings.accept(
            place
                + ": left out "
                + describe(column, heading)
                + ", which is not a channel. If it holds labels, give --label-column "
                + (column + 1));
      } else {
        channels.add(column);
      }
    }
    if (channels.isEmpty()) {
      throw InputException.unreadable(place, "it has no column of samples");
    }
    if (channels.size() > Limits.CHANNELS) {
      throw InputException.unreadable(
          place,
          "it has "
              + channels.size()
              + " channels, and the limit is "
              + Limits.CHANNELS
              + ". Each row must be one instant");
    }
    return channels;
  }
}
