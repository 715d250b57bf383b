package io.myolake.agent.export;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Cursor;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.TextTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Where the rows of an export are, and what their columns say besides the samples. Columns count
 * from 0.
 */
final class ExportLayout {
  final Opening file;
  final TextFile text;

  /** Its rows are the lines after this one and before {@link #end}. */
  final long heading;

  long end = Long.MAX_VALUE;

  /** A row with more cells is damaged, and so is one with fewer unless {@link #ragged}. */
  int width;

  /** Whether its streams end in different rows. */
  boolean ragged;

  /** Whether each value follows its time, and a time of 0 pads a column that has ended. */
  boolean padded;

  /** The first of three columns in which zeros mean that the reading before still holds, or -1. */
  int held = -1;

  /** Tells the lines between its blocks, which are no rows. */
  Predicate<Cells> between = cells -> false;

  /** From such a line to the seconds from the recording's start at which the next row lies. */
  final NavigableMap<Long, Double> resumptions = new TreeMap<>();

  /** Whether a row may go on with comments, which are markers. */
  boolean commented;

  MissingRows pace = MissingRows.STEADY;

  /** Seconds from the recording's start to its first row. */
  double delay;

  private boolean opened;

  ExportLayout(Opening file, TextFile text, long heading, int width) {
    this.file = file;
    this.text = text;
    this.heading = heading;
    this.width = width;
  }

  /** The rows of the head that are its own. */
  List<TextTable.Row> head() {
    return text.head().stream().filter(row -> row.line() > heading && row.line() < end).toList();
  }

  /** The numbers of a column in those rows, with NaN for what is none. */
  double[] numbers(int column) {
    return head().stream().mapToDouble(row -> Cells.number(row.cell(column))).toArray();
  }

  /** What is wrong with a whole line is reported by the first cursor alone. */
  Cursor open(List<Channel> channels) throws IOException {
    boolean reports = !opened;
    opened = true;
    return new ExportCursor(this, channels, reports);
  }

  /** Reads the file through for the markers in some columns, in which 0 is none. */
  void markers(Contents contents, Channel along, int... columns) throws IOException {
    int[] present = Arrays.stream(columns).filter(column -> column >= 0).toArray();
    if (present.length == 0 && !commented) {
      return;
    }
    try (ExportCursor cursor = new ExportCursor(this, List.of(along), false)) {
      cursor.watch(present);
      Cursor.Row row = new Cursor.Row(1);
      for (long sample = 0; row.advance(cursor); sample++) {
        sample += row.skipped;
        for (String marker : cursor.markers()) {
          contents.note((double) sample / along.rate(), 0, marker);
        }
      }
    }
  }
}
