package io.myolake.agent.export;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.source.InputException;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.TextTable;
import io.myolake.schemas.Micros;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A format in text, known by its first lines. To add one, list it in {@link Exports}. */
abstract class Export {
  private static final int MOST_TITLES = 5;

  private final Pattern opening;

  /**
   * Takes an expression with which its files begin, in any letter case and without their quotes.
   */
  Export(String opening) {
    this.opening = Pattern.compile(opening, Pattern.CASE_INSENSITIVE);
  }

  /** Reads a file that has these first lines; null if it is of another kind. */
  final @Nullable Contents recognise(Opening file, String firstLines) throws IOException {
    String start = firstLines;
    for (int titles = 0; titles <= MOST_TITLES; titles++) {
      if (opening.matcher(start).lookingAt()) {
        TextFile text =
            new TextFile(file.path(), file.place(), titles, file.options(), file.warnings());
        Contents contents = read(file, text);
        if (contents != null && titles > 0 && !text.isAfterSeparatorLine()) {
          file.warn("skipped the text above line " + text.head().get(0).line());
        }
        return contents;
      }
      if (start.isEmpty() || Character.isDigit(start.charAt(0))) {
        break;
      }
      start = start.substring(start.indexOf('\n') + 1);
    }
    return null;
  }

  /** Null if, on a closer look, the file is of another kind. */
  abstract @Nullable Contents read(Opening file, TextFile text) throws IOException;

  /** The index in the head of the first row that passes a test. */
  static int find(Opening file, TextFile text, String what, Predicate<TextTable.Row> test)
      throws InputException {
    return IntStream.range(0, text.head().size())
        .filter(i -> test.test(text.head().get(i)))
        .findFirst()
        .orElseThrow(() -> file.invalid("it lacks " + what));
  }

  /** The first column whose cell matches an expression in any letter case, or -1. */
  static int column(TextTable.Row row, String expression) {
    Pattern pattern = Pattern.compile(expression, Pattern.CASE_INSENSITIVE);
    return IntStream.range(0, row.cells().size())
        .filter(i -> pattern.matcher(row.cell(i)).matches())
        .findFirst()
        .orElse(-1);
  }

  /** The first group of the first of the head's lines that matches, or an empty text. */
  static String stated(TextFile text, String expression) {
    Pattern pattern = Pattern.compile(expression, Pattern.CASE_INSENSITIVE);
    return text.lines().stream()
        .limit(64)
        .map(pattern::matcher)
        .filter(Matcher::lookingAt)
        .map(found -> found.group(1).strip())
        .findFirst()
        .orElse("");
  }

  /**
   * A channel from a heading such as {@code Biceps (uV)}, {@code Biceps [uV]} or {@code Biceps,uV}.
   */
  static Channel headed(int column, String heading, double rate) {
    Matcher parts =
        Pattern.compile(
                "(.{0,500}?) ?(?:\\(((?:[^()]|\\(\\w*\\)){0,20})\\)|\\[([^\\]]{0,20})]|,([^,]{1,20}))")
            .matcher(heading);
    return parts.matches()
        ? Channel.of(
            column,
            parts.group(1),
            rate,
            Stream.of(parts.group(2), parts.group(3), parts.group(4))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow()
                .strip())
        : Channel.of(column, heading, rate, "");
  }

  /**
   * A time in seconds, milliseconds or microseconds since 1970, in the years 2001 to 2100; or null.
   */
  static @Nullable Instant epoch(double number) {
    double unit = secondsIn(number);
    return Double.isNaN(unit) ? null : Micros.toInstant(Math.round(number * unit * 1e6));
  }

  /** The unit of such a time, in seconds; NaN if the number is none. */
  static double secondsIn(double number) {
    return DoubleStream.of(1, 1e-3, 1e-6)
        .filter(unit -> number * unit >= 1e9 && number * unit < 4.1e9)
        .findFirst()
        .orElse(Double.NaN);
  }

  /** From the rising times of the first rows, which have about 7 digits. */
  static double rate(ExportLayout sheet, int column) throws InputException {
    double[] times = sheet.numbers(column);
    int last = 0;
    while (last + 1 < times.length && times[last + 1] > times[last]) {
      last++;
    }
    double rate = last == 0 ? Double.NaN : last / (times[last] - times[0]);
    return Double.isFinite(rate)
        ? BigDecimal.valueOf(rate).round(new MathContext(6)).doubleValue()
        : sheet.file.givenRate();
  }

  /** The first of the head's rows whose first cell is this key; an empty one if there is none. */
  static TextTable.Row keyed(TextFile text, String key) {
    return text.head().stream()
        .filter(row -> row.cell(0).equalsIgnoreCase(key))
        .findFirst()
        .orElse(new TextTable.Row(0, List.of()));
  }

  /** The cells of a row up to the last that is not empty. */
  static int filled(TextTable.Row row) {
    return IntStream.range(0, row.cells().size())
            .filter(i -> !row.cell(i).isEmpty())
            .max()
            .orElse(-1)
        + 1;
  }

  /** The rate for an interval such as 0.5 ms; NaN if it is none. */
  static double rateOf(String interval) {
    Matcher parts =
        Pattern.compile("(?i)([\\d.,e+-]{1,30}) ?([muµμ]?)s(ec)?\\b.*").matcher(interval.strip());
    double rate =
        parts.matches()
            ? (parts.group(2).isEmpty() ? 1 : parts.group(2).equalsIgnoreCase("m") ? 1e3 : 1e6)
                / Cells.number(parts.group(1))
            : Double.NaN;
    return Double.isFinite(rate)
        ? BigDecimal.valueOf(rate).round(new MathContext(7)).doubleValue()
        : Double.NaN;
  }
}
