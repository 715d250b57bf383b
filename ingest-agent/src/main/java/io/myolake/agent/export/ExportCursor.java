package io.myolake.agent.export;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Cursor;
import io.myolake.agent.text.Cells;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Reject;
import io.myolake.settings.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads some columns of an export, one row ahead. A damaged line takes the place of one missing
 * sample. Rows in which these columns are empty count only if a filled one follows.
 */
final class ExportCursor implements Cursor {
  private final ExportLayout sheet;
  private final Cells cells;
  private final int[] columns;
  private final boolean reports;
  private final MissingRows.Tracker tracker;
  private final double[] holding;
  private int[] watched = {};
  private @Nullable Line current;
  private @Nullable Line ahead;
  private List<String> markers = List.of();
  private boolean begun;
  private long missing;
  private final double rate;
  private long given;
  private long lastLine;
  private long firstMissingLine;

  private static final class Line {
    final double[] values;
    final List<String> markers = new ArrayList<>();
    long number;
    long emptyBefore;
    MissingRows.Stamp stamp = MissingRows.Stamp.NONE;
    @Nullable Reject reject;

    Line(int channels) {
      values = new double[channels];
    }
  }

  ExportCursor(ExportLayout sheet, List<Channel> channels, boolean reports) throws IOException {
    this.sheet = sheet;
    this.reports = reports;
    columns = channels.stream().mapToInt(Channel::index).toArray();
    rate = channels.get(0).rate();
    tracker = sheet.pace.new Tracker(rate);
    holding = new double[columns.length];
    Arrays.fill(holding, Double.NaN);
    cells = sheet.text.open();
  }

  void watch(int[] markerColumns) {
    watched = markerColumns;
  }

  /** Those of the latest row. */
  List<String> markers() {
    return markers;
  }

  @Override
  public boolean next(Row row) throws IOException {
    if (!begun) {
      ahead = read();
      row.time = sheet.delay == 0 ? Double.NaN : sheet.delay;
      begun = true;
    }
    if (current == null) {
      current = ahead;
      ahead = current == null ? null : read();
    }
    Line line = current;
    if (line == null) {
      report();
      return false;
    }
    markers = List.of();
    if (line.emptyBefore > 0) {
      line.emptyBefore--;
      given++;
      tracker.missingBefore(MissingRows.Stamp.NONE, MissingRows.Stamp.NONE);
      Arrays.fill(row.values, Double.NaN);
      return true;
    }
    row.skipped =
        tracker.missingBefore(line.stamp, ahead == null ? MissingRows.Stamp.NONE : ahead.stamp);
    Map.Entry<Long, Double> resumed = sheet.resumptions.floorEntry(line.number);
    if (resumed != null && resumed.getKey() > lastLine) {
      row.skipped = Math.max(0, Math.round(Math.min(1e12, resumed.getValue() * rate)) - given);
    }
    lastLine = line.number;
    given += 1 + row.skipped;
    firstMissingLine = missing == 0 ? line.number : firstMissingLine;
    missing += row.skipped;
    row.reject = line.reject;
    markers = line.markers;
    if (columns[0] != sheet.held || Arrays.stream(line.values).anyMatch(value -> value != 0)) {
      System.arraycopy(line.values, 0, holding, 0, holding.length);
    }
    System.arraycopy(holding, 0, row.values, 0, holding.length);
    current = null;
    return true;
  }

  private @Nullable Line read() throws IOException {
    Line line = new Line(columns.length);
    while (cells.next() && cells.line() < sheet.end) {
      if (cells.line() > sheet.heading && cells.filled() > 0 && !sheet.between.test(cells)) {
        if (parse(line)) {
          return line;
        }
        line.emptyBefore++;
      }
    }
    return null;
  }

  /** False if the line has nothing for these columns. */
  private boolean parse(Line line) {
    line.number = cells.line();
    Arrays.fill(line.values, Double.NaN);
    String fault = fault();
    if (fault != null) {
      line.reject = reports ? cells.reject(sheet.file.place(), fault) : null;
      return reports;
    }
    boolean filled = false;
    for (int i = 0; i < columns.length; i++) {
      if (sheet.padded && (begun || line.emptyBefore > 0) && cells.number(columns[i] - 1) == 0) {
        continue;
      }
      line.values[i] = cells.number(columns[i]);
      if (Double.isNaN(line.values[i]) && !cells.isMissing(columns[i])) {
        Arrays.fill(line.values, Double.NaN);
        line.reject =
            cells.reject(sheet.file.place(), "column " + (columns[i] + 1) + " is not a number");
        return true;
      }
      filled |= !Double.isNaN(line.values[i]);
    }
    for (int column : watched) {
      double number = cells.number(column);
      if (number != 0 && !cells.isMissing(column)) {
        line.markers.add(Double.isNaN(number) ? cells.text(column) : Numbers.plain(number));
      }
    }
    for (int column = sheet.width; column < cells.filled(); column++) {
      // LabChart begins each with # and the number of its channel, or a star.
      Stream.of(cells.text(column).split("(^| )#(\\*|\\d+) ", -1))
          .filter(comment -> !comment.isBlank())
          .forEach(line.markers::add);
    }
    line.stamp = filled ? sheet.pace.read(cells) : MissingRows.Stamp.NONE;
    return filled;
  }

  /** What is wrong with the line as a whole, or null. */
  private @Nullable String fault() {
    if ((cells.filled() > sheet.width
            && !(sheet.commented
                && cells.filled() < Limits.ITEMS
                && Double.isNaN(cells.number(sheet.width))))
        || (!sheet.ragged && cells.count() < sheet.width)) {
      return "expected "
          + sheet.width
          + " fields, found "
          + (cells.count() > Limits.ITEMS ? "too many" : cells.count());
    }
    int counter = sheet.pace.counter();
    return counter >= 0 && Double.isNaN(cells.number(counter)) && !cells.isMissing(counter)
        ? "its counter is not a number"
        : null;
  }

  private void report() {
    if (reports && missing > 0) {
      sheet
          .file
          .warnings()
          .accept(
              sheet.file.place()
                  + ":"
                  + firstMissingLine
                  + ": rows are missing before this line and become a gap ("
                  + missing
                  + " in the file)");
      missing = 0;
    }
  }

  @Override
  public void close() throws IOException {
    cells.close();
  }
}
