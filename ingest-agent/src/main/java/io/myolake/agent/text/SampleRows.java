package io.myolake.agent.text;

import io.myolake.schemas.Limits;
import io.myolake.schemas.Reject;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the lines of a table as rows of samples, one row ahead. */
final class SampleRows implements Closeable {
  private static final int SHOWN = 40;
  private static final Pattern WHOLE_NUMBER = Pattern.compile("(-?\\d+)[.,]0+(?:[eE]\\+?0+)?");

  private final LineReader lines;
  private final LineFields fields;
  private final TextDialect dialect;
  private final TableHeading heading;
  private final ColumnRoles columns;
  private final TimeColumn timeline;
  private final String place;
  private final long firstLine;
  private final int[] channels;
  private Row current;
  private Row ahead;
  private boolean started;

  /** One line. Reused. */
  static final class Row {
    final double[] values;
    long line;
    double time;
    @Nullable String label;
    @Nullable String position;
    @Nullable Reject reject;

    /** Rows of delimiters alone that stand right before this one. */
    long emptyBefore;

    boolean present;

    Row(int channels) {
      values = new double[channels];
    }
  }

  SampleRows(
      LineReader lines,
      long firstLine,
      TextDialect dialect,
      TableHeading heading,
      ColumnRoles columns,
      TimeColumn timeline,
      String place) {
    this.lines = lines;
    this.firstLine = firstLine;
    this.fields = dialect.fields();
    this.dialect = dialect;
    this.heading = heading;
    this.columns = columns;
    this.timeline = timeline;
    this.place = place;
    this.channels = columns.channels().stream().mapToInt(Integer::intValue).toArray();
    this.current = new Row(channels.length);
    this.ahead = new Row(channels.length);
  }

  /** The next row, or null at the end. It is good until the next call. */
  @Nullable Row next() throws IOException {
    if (!started) {
      started = true;
      read(ahead);
      // Empty rows above the first sample only set the table off.
      ahead.emptyBefore = 0;
    }
    if (!ahead.present) {
      return null;
    }
    Row next = ahead;
    ahead = current;
    current = next;
    read(ahead);
    return current;
  }

  /** The time of the row after the current one, or NaN. */
  double followingTime() {
    return ahead.present ? ahead.time : Double.NaN;
  }

  boolean sawLegacyText() {
    return fields.sawLegacyText();
  }

  private void read(Row row) throws IOException {
    row.emptyBefore = 0;
    row.present = false;
    while (!row.present && lines.next()) {
      if (lines.number() >= firstLine && !lines.isBlank()) {
        row.present = fields.split(lines.bytes(), lines.length()).filled() > 0;
        row.emptyBefore += row.present ? 0 : 1;
      }
    }
    if (row.present) {
      row.line = lines.number();
      String damage = parse(row);
      row.reject =
          damage == null
              ? null
              : new Reject(place + ":" + row.line, damage, ByteBuffer.wrap(lines.copy()));
      if (damage != null) {
        Arrays.fill(row.values, Double.NaN);
        row.time = Double.NaN;
        row.label = null;
        row.position = null;
      }
    }
  }

  /** Fills the row, or says what is wrong with the line. */
  private @Nullable String parse(Row row) {
    if (lines.isCut()) {
      return "longer than the limit of " + LineReader.LIMIT + " bytes, of which that many are kept";
    }
    if (fields.count() < columns.used()
        || fields.count() > dialect.width()
        || fields.filled() > columns.used()) {
      return "expected " + columns.used() + " fields, found " + fields.count();
    }
    for (int channel = 0; channel < channels.length; channel++) {
      int column = channels[channel];
      row.values[channel] = fields.number(column, dialect.decimalMark());
      if (Double.isNaN(row.values[channel]) && !fields.isMissing(column)) {
        String text = fields.text(column).replaceAll("\\p{Cc}", "?");
        String shown =
            text.codePointCount(0, text.length()) > SHOWN
                ? text.substring(0, text.offsetByCodePoints(0, SHOWN)) + "..."
                : text;
        return "\"" + shown + "\" in " + ColumnRoles.describe(column, heading) + " is not a number";
      }
    }
    row.time = timeline.time(fields);
    row.label = mark(columns.label(), current.label);
    row.position = mark(columns.position(), current.position);
    if (isTooLong(row.label) || isTooLong(row.position)) {
      return "a label or position is longer than the limit of " + Limits.TEXT + " characters";
    }
    return null;
  }

  private @Nullable String mark(int column, @Nullable String before) {
    if (column == ColumnRoles.NONE || fields.isEmpty(column)) {
      return null;
    }
    if (before != null && fields.is(column, before)) {
      return before;
    }
    String text = fields.text(column);
    // pandas writes the label 1 as 1.0 in just those files that have unlabelled rows.
    Matcher whole = WHOLE_NUMBER.matcher(text);
    return LineFields.isMissing(text) ? null : whole.matches() ? whole.group(1) : text;
  }

  private static boolean isTooLong(@Nullable String text) {
    return text != null && text.length() > Limits.TEXT;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
