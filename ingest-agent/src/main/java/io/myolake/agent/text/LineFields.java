package io.myolake.agent.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The fields of one line, trimmed and unquoted, found without copying. Reused from line to line.
 */
final class LineFields {
  /** As a delimiter, stands for any run of spaces and tabs. */
  static final char SPACES = ' ';

  private static final Charset LEGACY = Charset.forName("windows-1252");
  private static final Set<String> MISSING =
      Set.of(
          "",
          "nan",
          "-nan",
          "na",
          "n/a",
          "#n/a",
          "null",
          "inf",
          "+inf",
          "-inf",
          "infinity",
          "+infinity",
          "-infinity");

  private final char delimiter;
  private byte[] line = new byte[0];
  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private boolean[] quoted = new boolean[16];
  private int count;
  private boolean unclosed;
  private boolean legacy;

  LineFields(char delimiter) {
    this.delimiter = delimiter;
  }

  LineFields split(byte[] bytes) {
    return split(bytes, bytes.length);
  }

  LineFields split(byte[] bytes, int length) {
    line = bytes;
    count = 0;
    unclosed = false;
    int at = 0;
    while (true) {
      while (at < length && isPadding(bytes[at])) {
        at++;
      }
      if (at == length && delimiter == SPACES) {
        return this;
      }
      int start = at;
      int closing = at < length && bytes[at] == '"' ? closingQuote(at, length) : -1;
      at = Math.max(at, closing);
      while (at < length && bytes[at] != delimiter && !(delimiter == SPACES && bytes[at] == '\t')) {
        at++;
      }
      add(start, at, closing);
      if (at++ == length) {
        return this;
      }
    }
  }

  private boolean isPadding(byte b) {
    return b == ' ' || (b == '\t' && delimiter != '\t');
  }

  private int closingQuote(int opening, int length) {
    int at = opening + 1;
    while (at < length) {
      if (line[at] == '"' && (at + 1 == length || line[at + 1] != '"')) {
        return at;
      }
      at += line[at] == '"' ? 2 : 1;
    }
    unclosed = true;
    return -1;
  }

  private void add(int from, int to, int closing) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
      quoted = Arrays.copyOf(quoted, 2 * count);
    }
    starts[count] = from;
    ends[count] = to;
    trim();
    quoted[count] = closing >= 0 && closing == ends[count] - 1;
    if (quoted[count]) {
      starts[count]++;
      ends[count]--;
      trim();
    }
    count++;
  }

  private void trim() {
    while (starts[count] < ends[count] && isPadding(line[starts[count]])) {
      starts[count]++;
    }
    while (ends[count] > starts[count] && isPadding(line[ends[count] - 1])) {
      ends[count]--;
    }
  }

  int count() {
    return count;
  }

  /** The number of fields up to the last that is not empty. */
  int filled() {
    int filled = count;
    while (filled > 0 && isEmpty(filled - 1)) {
      filled--;
    }
    return filled;
  }

  /** Whether a quote was opened and never closed. */
  boolean isUnclosed() {
    return unclosed;
  }

  /** Whether any text so far was not UTF-8, and so was read as Windows-1252. */
  boolean sawLegacyText() {
    return legacy;
  }

  boolean isEmpty(int field) {
    return field >= count || starts[field] == ends[field];
  }

  /** Whether the field is empty, or is a program's word for no value. */
  boolean isMissing(int field) {
    return isMissing(text(field));
  }

  static boolean isMissing(String text) {
    return MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  /** The field's number, or NaN if it is none. */
  double number(int field, char decimalMark) {
    return field < count
        ? DecimalParser.parse(line, starts[field], ends[field], decimalMark)
        : Double.NaN;
  }

  /** Whether the field is a number with either decimal mark. */
  boolean isNumber(int field) {
    return !Double.isNaN(number(field, '.')) || !Double.isNaN(number(field, ','));
  }

  /** Whether the field is this text of plain ASCII, found without making a string. */
  boolean is(int field, String ascii) {
    if (field >= count || ends[field] - starts[field] != ascii.length()) {
      return false;
    }
    for (int i = 0; i < ascii.length(); i++) {
      if (line[starts[field] + i] != ascii.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  String text(int field) {
    if (isEmpty(field)) {
      return "";
    }
    int length = ends[field] - starts[field];
    String text = new String(line, starts[field], length, UTF_8);
    if (text.indexOf('\uFFFD') >= 0) {
      legacy = true;
      text = new String(line, starts[field], length, LEGACY);
    }
    // Spreadsheets pad with no-break spaces, and macOS splits accents from their letters.
    text = Normalizer.normalize(text.replace('\u00A0', ' ').strip(), Normalizer.Form.NFC);
    return quoted[field] ? text.replace("\"\"", "\"") : text;
  }

  /** As UTF-8 if it is that, else as Windows-1252. */
  static String decode(byte[] bytes, int from, int length) {
    String text = new String(bytes, from, length, UTF_8);
    return text.indexOf('\uFFFD') < 0 ? text : new String(bytes, from, length, LEGACY);
  }

  List<String> texts() {
    return IntStream.range(0, count).mapToObj(this::text).toList();
  }
}
