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
record Heading(List<String> names, List<String> units, int firstRow) {
  private static final Pattern UNIT =
      Pattern.compile(
          "[(\\[]?([munkµμ]?(?:V|s|N|Pa|Ohm|Ω)|volts?|sec|seconds|g|m/s(?:\\^?2|²)|deg(?:/s)?|rad(?:/s)?|counts?|a\\.u\\.|no_units)[)\\]]?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern NAME_WITH_UNIT = Pattern.compile(".*[(\\[]([^()\\[\\]]+)[)\\]]");
  private static final Pattern DAMAGED_ROW =
      Pattern.compile(
          "[-+.,;|\\s\"]*\\d.*|.*([,;\\t][-+. ]*\\d[\\d.]*){2}[,;\\t]?", Pattern.DOTALL);

  static Heading of(List<Line> head, Dialect dialect, String place, Consumer<String> warnings)
      throws InputException {
    Fields fields = dialect.fields();
    boolean[] numeric = numericColumns(head, dialect);
    int row = 0;
    while (row < head.size() && !isRow(head.get(row).into(fields), numeric)) {
      row++;
    }
    if (row == head.size()) {
      throw InputException.unreadable(place, "it has no whole row of numbers");
    }
    int names = row;
    if (isNumbering(head, row, dialect)) {
      warnings.accept(
          place
              + ":"
              + head.get(row).number()
              + ": took the numbers in this line for the names of the columns");
    } else {
      names--;
      while (names >= 0
          && !isNames(head.get(names).into(fields), numeric)
          && !hasWords(head.get(names), fields)) {
        names--;
      }
    }
    int firstRow = names + 1;
    List<String> units = List.of();
    if (names >= 1
        && isUnits(head.get(names).into(fields))
        && isNames(head.get(names - 1).into(fields), numeric)) {
      units = head.get(names--).into(fields).texts();
    }
    List<String> header = List.of();
    int titles = firstRow;
    if (names == row || (names >= 0 && isNames(head.get(names).into(fields), numeric))) {
      header = head.get(names).into(fields).texts();
      titles = names;
    } else if (names >= 0
        && head.get(names).into(fields).texts().stream().anyMatch(Columns::isReserved)
        && fields.filled() > 1) {
      throw InputException.unreadable(
          place + ":" + head.get(names).number(),
          "the header names " + fields.filled() + " columns, but the rows have " + dialect.width());
    }
    if (titles > 0) {
      warnings.accept(
          place
              + ": passed over the text above the table, up to line "
              + head.get(titles - 1).number());
    }
    if (fields.sawLegacyText()) {
      warnings.accept(TextSource.legacyWarning(place));
    }
    return padded(header, units, dialect.width(), firstRow);
  }

  private static Heading padded(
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
    return new Heading(names, units, firstRow);
  }

  /** The columns in which most of what is not missing is numbers. */
  private static boolean[] numericColumns(List<Line> head, Dialect dialect) {
    Fields fields = dialect.fields();
    int[] balance = new int[dialect.width()];
    for (Line line : head) {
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

  private static boolean isRow(Fields fields, boolean[] numeric) {
    return fields.count() == numeric.length
        && IntStream.range(0, numeric.length).anyMatch(fields::isNumber)
        && IntStream.range(0, numeric.length)
            .allMatch(c -> !numeric[c] || fields.isNumber(c) || fields.isMissing(c));
  }

  /**
   * Whether the line names every column of numbers, but perhaps the first, and no column beyond.
   */
  private static boolean isNames(Fields fields, boolean[] numeric) {
    List<String> texts = fields.texts();
    return fields.filled() <= numeric.length
        && texts.stream()
            .anyMatch(
                text -> !Fields.isMissing(text) && text.codePoints().anyMatch(Character::isLetter))
        && IntStream.range(1, numeric.length).noneMatch(c -> numeric[c] && fields.isEmpty(c))
        && (texts.stream().anyMatch(Columns::isReserved)
            || IntStream.range(0, numeric.length).noneMatch(fields::isNumber));
  }

  /** Whether a line that is neither a row nor names is a title, rather than a damaged row. */
  private static boolean hasWords(Line line, Fields fields) {
    String text = new String(line.bytes(), ISO_8859_1);
    return line.into(fields).filled() > 0
        && !fields.texts().stream().allMatch(Fields::isMissing)
        && !DAMAGED_ROW.matcher(text.substring(0, Math.min(text.length(), 200))).matches();
  }

  private static boolean isUnits(Fields fields) {
    return fields.texts().stream().allMatch(text -> text.isEmpty() || UNIT.matcher(text).matches());
  }

  /**
   * Whether the first row is the header 0, 1, 2 and so on, as pandas writes for unnamed columns.
   */
  private static boolean isNumbering(List<Line> head, int row, Dialect dialect) {
    Fields fields = dialect.fields();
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
