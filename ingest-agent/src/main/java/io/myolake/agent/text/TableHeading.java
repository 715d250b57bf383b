package io.myolake.agent.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.myolake.agent.source.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What stands above the samples of a table.
 *
 * @param names one for each column, empty where it has none
 * @param units one for each column, empty where it has none
 * @param firstRow the index in the head of the first line of samples, which may be damaged
 */
record TableHeading(List<String> names, List<String> units, int firstRow) {
  private static final Pattern UNIT =
      Pattern.compile(
          "[(\\[]?([munkµμ]?(?:V|s|N|Pa|Ohm|Ω)|volts?|sec|seconds|g|m/s(?:\\^?2|²)|deg(?:/s)?|rad(?:/s)?|counts?|a\\.u\\.|no_units)[)\\]]?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern NAME_WITH_UNIT = Pattern.compile(".*[(\\[]([^()\\[\\]]+)[)\\]]");
  private static final Pattern STARTS_AS_NUMBER = Pattern.compile("[-+.,;|\\s\"]*\\d");

  /** Noise on a line leaves control characters, and the end of the row that it fell into. */
  private static final Pattern GARBLED =
      Pattern.compile(
          "(?s).*([\\x00-\\x08\\x0e-\\x1f].*|[\\x80-\\xff]{3}[-+.\\d]*([,;\\t][-+.\\d]+){2,20})");

  static TableHeading of(
      List<NumberedLine> head, TextDialect dialect, String place, Consumer<String> warnings)
      throws InputException {
    LineFields fields = dialect.fields();
    boolean[] numeric = numericColumns(head, dialect);
    int row =
        IntStream.range(0, head.size())
            .filter(i -> isRow(head.get(i).into(fields), numeric))
            .findFirst()
            .orElseThrow(() -> InputException.unreadable(place, "it has no whole row of numbers"));
    if (isNumbering(head, row, dialect)) {
      warnings.accept(
          place
              + ":"
              + head.get(row).number()
              + ": took the numbers in this line for the names of the columns");
      return padded(head.get(row).into(fields).texts(), List.of(), dialect.width(), row + 1);
    }
    // Damaged rows may stand between the last line of text and the first whole row.
    int text = row - 1;
    while (text >= 0
        && (isLost(head.get(text).into(fields), numeric)
            || (!isNames(fields, numeric) && !isTitle(head.get(text), fields, numeric)))) {
      text--;
    }
    int names = namesLine(head.subList(0, text + 1), fields, numeric);
    if (names < 0 && text >= 0 && hasReserved(head.get(text).into(fields)) && fields.filled() > 1) {
      throw InputException.unreadable(
          place + ":" + head.get(text).number(),
          "the header names " + fields.filled() + " columns, but the rows have " + dialect.width());
    }
    List<String> header = names < 0 ? List.of() : head.get(names).into(fields).texts();
    boolean hasUnits = names >= 0 && names < text && numbers(head.get(names + 1).into(fields)) == 0;
    List<String> units = hasUnits ? fields.texts() : List.of();
    int titles = names < 0 ? text + 1 : names;
    if (titles > 0) {
      warnings.accept(
          place
              + ": skipped the text above the table, up to line "
              + head.get(titles - 1).number());
    }
    if (hasUnits && !isUnits(fields)) {
      warnings.accept(
          place
              + ":"
              + head.get(names + 1).number()
              + ": took this line for the units of the columns");
    }
    if (fields.sawLegacyText()) {
      warnings.accept(TextSource.legacyWarning(place));
    }
    return padded(
        header, units, dialect.width(), names < 0 ? text + 1 : names + (hasUnits ? 2 : 1));
  }

  /** This heading with some names, if it has none and they are as many as its columns. */
  TableHeading orNamed(List<String> header) {
    return header.size() == names.size() && names.stream().allMatch(String::isEmpty)
        ? new TableHeading(header, units, firstRow)
        : this;
  }

  /** The line of names among the lines of text above the rows, or -1. */
  private static int namesLine(List<NumberedLine> text, LineFields fields, boolean[] numeric) {
    int last = text.size() - 1;
    for (int line = last; line >= 0; line--) {
      if (isNames(text.get(line).into(fields), numeric)
          && hasReserved(fields)
          && numbers(fields) != 1) {
        return line;
      }
    }
    if (last >= 1
        && isUnits(text.get(last).into(fields))
        && isNames(text.get(last - 1).into(fields), numeric)) {
      return last - 1;
    }
    return last >= 0 && isNames(text.get(last).into(fields), numeric) ? last : -1;
  }

  private static boolean hasReserved(LineFields fields) {
    return fields.texts().stream().anyMatch(ColumnRoles::isReserved);
  }

  private static TableHeading padded(
      List<String> header, List<String> unitRow, int width, int firstRow) {
    List<String> names = new ArrayList<>();
    List<String> units = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      String name = column < header.size() ? header.get(column) : "";
      names.add(column == 0 ? name.replaceFirst("^[#%]\\s*", "") : name);
      Matcher inName = NAME_WITH_UNIT.matcher(name);
      Matcher unit =
          UNIT.matcher(
              column < unitRow.size()
                  ? unitRow.get(column)
                  : inName.matches() ? inName.group(1) : "");
      units.add(unit.matches() ? unit.group(1) : "");
    }
    return new TableHeading(names, units, firstRow);
  }

  /** The columns in which most of what is not missing is numbers. */
  private static boolean[] numericColumns(List<NumberedLine> head, TextDialect dialect) {
    LineFields fields = dialect.fields();
    int[] balance = new int[dialect.width()];
    for (NumberedLine line : NumberedLine.spread(head)) {
      if (line.into(fields).count() == balance.length
          && IntStream.range(0, balance.length).anyMatch(fields::isNumber)) {
        for (int column = 0; column < balance.length; column++) {
          balance[column] += fields.isNumber(column) ? 1 : fields.isMissing(column) ? 0 : -1;
        }
      }
    }
    boolean[] numeric = new boolean[balance.length];
    for (int column = 0; column < balance.length; column++) {
      numeric[column] = balance[column] > 0;
    }
    return numeric;
  }

  private static boolean isRow(LineFields fields, boolean[] numeric) {
    return fields.count() == numeric.length
        && numbers(fields) > count(numeric) / 8
        && IntStream.range(0, numeric.length)
            .allMatch(c -> !numeric[c] || fields.isNumber(c) || fields.isMissing(c));
  }

  /**
   * Whether the line names every column of numbers, but perhaps the first, and no column beyond.
   */
  private static boolean isNames(LineFields fields, boolean[] numeric) {
    return fields.filled() <= numeric.length
        && fields.texts().stream()
            .anyMatch(
                text ->
                    !LineFields.isMissing(text) && text.codePoints().anyMatch(Character::isLetter))
        && IntStream.range(1, numeric.length).noneMatch(c -> numeric[c] && fields.isEmpty(c))
        && (hasReserved(fields) || numbers(fields) == 0 || endsInNumbering(fields));
  }

  /** Whether names are followed by 0, 1, 2 and so on, or by the same from 1. */
  private static boolean endsInNumbering(LineFields fields) {
    int count = (int) numbers(fields);
    int from = IntStream.range(0, fields.count()).filter(fields::isNumber).findFirst().orElse(0);
    int first = fields.is(from, "0") ? 0 : 1;
    return count >= 2
        && IntStream.range(0, count)
            .allMatch(
                i -> from + i < fields.count() && fields.is(from + i, String.valueOf(first + i)));
  }

  /** Whether a line that is neither a row nor names is a title, rather than a damaged row. */
  private static boolean isTitle(NumberedLine line, LineFields fields, boolean[] numeric) {
    String start = new String(line.bytes(), 0, Math.min(line.bytes().length, 200), ISO_8859_1);
    return !line.into(fields).texts().stream().allMatch(LineFields::isMissing)
        && (numbers(fields) < 2 || 2 * numbers(fields) < count(numeric))
        && !STARTS_AS_NUMBER.matcher(start).lookingAt()
        && !GARBLED.matcher(start).matches();
  }

  /**
   * Whether the line is a row that has a word such as NaN for each number, and so only its label.
   */
  private static boolean isLost(LineFields fields, boolean[] numeric) {
    return fields.count() == numeric.length
        && IntStream.range(0, numeric.length)
            .allMatch(c -> !numeric[c] || (fields.isMissing(c) && !fields.isEmpty(c)));
  }

  private static long numbers(LineFields fields) {
    return IntStream.range(0, fields.count()).filter(fields::isNumber).count();
  }

  private static long count(boolean[] numeric) {
    return IntStream.range(0, numeric.length).filter(column -> numeric[column]).count();
  }

  private static boolean isUnits(LineFields fields) {
    return fields.texts().stream().allMatch(text -> text.isEmpty() || UNIT.matcher(text).matches());
  }

  /**
   * Whether the first row is the header 0, 1, 2 and so on, as pandas writes for unnamed columns.
   */
  private static boolean isNumbering(List<NumberedLine> head, int row, TextDialect dialect) {
    LineFields fields = dialect.fields();
    if (row > 0 || head.size() < 2) {
      return false;
    }
    int from = head.get(0).into(fields).isEmpty(0) ? 1 : 0;
    int count = dialect.width() - from;
    int first = fields.is(from, "0") ? 0 : 1;
    if (count < 2
        || !IntStream.range(0, count)
            .allMatch(i -> fields.is(from + i, String.valueOf(first + i)))) {
      return false;
    }
    head.get(1).into(fields);
    char mark = dialect.decimalMark();
    boolean counts =
        IntStream.range(1, count)
            .allMatch(i -> fields.number(from + i, mark) == fields.number(from, mark) + i);
    boolean fractions =
        IntStream.range(from, dialect.width())
            .anyMatch(c -> Math.abs(fields.number(c, mark) % 1) > 0);
    return !counts && (from == 1 || fractions || count >= 6);
  }
}
