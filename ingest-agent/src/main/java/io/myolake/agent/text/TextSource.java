package io.myolake.agent.text;

import io.myolake.agent.source.BlockBuilder;
import io.myolake.agent.source.Source;
import io.myolake.schemas.Recording;
import io.myolake.schemas.Reject;
import io.myolake.schemas.StreamInfo;
import io.myolake.schemas.internal.RecordingFacts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A table of samples in delimited text: a row for each instant and a column for each channel. A
 * damaged line is rejected, and takes the place of one missing sample.
 */
public final class TextSource implements Source {
  private static final int FRAME_VALUES = 1 << 15;
  private static final double FRAME_SECONDS = 10;

  private final String place;
  private final TextOptions options;
  private final Consumer<String> warnings;
  private final ColumnRoles columns;
  private final TimeColumn timeline;
  private final StreamInfo stream;
  private final List<String> units;
  private final Recording recording;
  private final BlockBuilder builder;
  private final SampleRows rows;
  private final Tally missingRows = new Tally();
  private final Tally missingValues = new Tally();

  /** A row that starts the next block, after a gap of {@link #heldGap} samples. */
  private SampleRows.@Nullable Row held;

  private long heldGap;

  /**
   * Opens a file.
   *
   * @param place how messages and rejects name the file
   * @param described the recording; a start that is not known gives way to one in the file
   */
  public TextSource(
      Path file, String place, Recording described, TextOptions options, Consumer<String> warnings)
      throws IOException {
    this(file, place, described, options, warnings, false);
  }

  /**
   * Opens a table whose columns no profile names, so that a first one which keeps rising is taken
   * for the time.
   */
  public static TextSource seekingTimes(
      Path file, String place, Recording described, TextOptions options, Consumer<String> warnings)
      throws IOException {
    return new TextSource(file, place, described, options, warnings, true);
  }

  private TextSource(
      Path file,
      String place,
      Recording described,
      TextOptions options,
      Consumer<String> warnings,
      boolean seeksTimes)
      throws IOException {
    this.place = place;
    this.options = options;
    this.warnings = warnings;
    List<NumberedLine> head = NumberedLine.head(file, place, options.encoding());
    TextDialect dialect = TextDialect.of(head, place, options.decimalMark());
    TableHeading heading =
        TableHeading.of(head, dialect, place, warnings).orNamed(options.header());
    units = heading.units();
    List<NumberedLine> firstRows = head.subList(heading.firstRow(), head.size());
    columns = ColumnRoles.of(firstRows, dialect, heading, options, place, warnings, seeksTimes);
    timeline =
        new TimeColumn(
            firstRows,
            dialect,
            heading,
            columns.time(),
            options.rate(),
            RecordingFacts.zone(described).orElse(null));
    stream = describe(heading, timeline.settleRate(options.rate(), place, warnings));
    Times.Stamp start = timeline.start();
    recording = described.startKnown() || start == null ? described : start.startOf(described);
    int capacity =
        (int)
            Math.max(
                1,
                Math.min(
                    FRAME_VALUES / stream.channels().size(),
                    Math.round(FRAME_SECONDS * stream.rate())));
    builder = new BlockBuilder(stream, recording.start(), capacity);
    if ((options.label() != null && columns.label() != ColumnRoles.NONE)
        || (options.position() != null && columns.position() != ColumnRoles.NONE)) {
      warnings.accept(
          place
              + ": its own column is used in place of the label or position given for the whole file");
    }
    // The head lacks lines that are too long, so rows begin right after the last line above them.
    long firstLine = heading.firstRow() == 0 ? 1 : head.get(heading.firstRow() - 1).number() + 1;
    rows =
        new SampleRows(
            LineReader.open(file, options.encoding()),
            firstLine,
            dialect,
            heading,
            columns,
            timeline,
            place);
  }

  private StreamInfo describe(TableHeading heading, double rate) {
    List<String> names = new ArrayList<>();
    Set<String> stated = new HashSet<>();
    for (int column : columns.channels()) {
      String name = heading.names().get(column);
      names.add(name.isEmpty() ? "ch" + (names.size() + 1) : name);
      stated.add(units.get(column));
    }
    String shared = stated.size() == 1 && !stated.contains("") ? stated.iterator().next() : null;
    return new StreamInfo(
        options.modality().toString(),
        options.modality(),
        options.layout(),
        rate,
        options.unit() == null ? shared : options.unit(),
        names,
        Map.of());
  }

  /** All its channels, as one stream. */
  public StreamInfo stream() {
    return stream;
  }

  /** The unit that the file states for a channel, from 0; empty if it states none. */
  public String unit(int channel) {
    return units.get(columns.channels().get(channel));
  }

  /** The number, from 1, of the column of a channel, from 0. */
  public int column(int channel) {
    return columns.channels().get(channel) + 1;
  }

  static String legacyWarning(String place) {
    return place
        + ": its text is not UTF-8 and is read as Windows-1252. If that is wrong, give --encoding";
  }

  @Override
  public Recording recording() {
    return recording;
  }

  @Override
  public @Nullable Slice next() throws IOException {
    List<Reject> rejects = new ArrayList<>();
    int rejectedBytes = 0;
    while (!builder.isFull() && rejectedBytes < LineReader.LIMIT) {
      SampleRows.Row row = held;
      held = null;
      if (row == null) {
        row = rows.next();
        if (row == null) {
          break;
        }
        heldGap = gapBefore(row);
        if (heldGap > 0 && !builder.isEmpty()) {
          held = row;
          break;
        }
      }
      if (heldGap > 0) {
        builder.skip(heldGap);
      }
      add(row);
      if (row.reject != null) {
        rejects.add(row.reject);
        rejectedBytes +=
            row.reject.bytes().remaining()
                + 4 * row.reject.place().length()
                + 4 * row.reject.reason().length();
      }
    }
    if (builder.isEmpty()) {
      report();
      return null;
    }
    return new Slice(List.of(builder.build()), rejects);
  }

  private long gapBefore(SampleRows.Row row) {
    // Without times, a row of bare delimiters is how a missing sample is written.
    long gap =
        columns.time() == ColumnRoles.NONE
            ? row.emptyBefore
            : timeline.missingBefore(row.time, rows.followingTime());
    missingRows.add(gap, row.line);
    return gap;
  }

  private void add(SampleRows.Row row) {
    if (row.reject == null) {
      for (double value : row.values) {
        missingValues.add(Double.isNaN(value) ? 1 : 0, row.line);
      }
    }
    builder.add(
        row.values,
        columns.label() == ColumnRoles.NONE ? options.label() : row.label,
        columns.position() == ColumnRoles.NONE ? options.position() : row.position);
  }

  private void report() {
    if (missingRows.count > 0) {
      warnings.accept(
          place
              + ":"
              + missingRows.firstLine
              + ": rows are missing before this line and become a gap ("
              + missingRows.count
              + " in the file)");
    }
    if (timeline.hasSkippedAnHour()) {
      warnings.accept(
          place
              + ": its times jump by an hour, as local times do when the clocks change. If that is the cause, give --time-zone");
    }
    if (missingValues.count > 0 && !options.sparse()) {
      warnings.accept(
          place
              + ":"
              + missingValues.firstLine
              + ": a cell without a value becomes a gap in its channel ("
              + missingValues.count
              + " in the file)");
    }
    if (timeline.disordered() > 0) {
      warnings.accept(
          place
              + ": rows whose time is out of order are taken in the order of the file ("
              + timeline.disordered()
              + " in the file)");
    }
    if (rows.sawLegacyText()) {
      warnings.accept(legacyWarning(place));
    }
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }

  /** How often something happened, and where first. */
  private static final class Tally {
    private long count;
    private long firstLine;

    void add(long times, long line) {
      firstLine = count == 0 ? line : firstLine;
      count += times;
    }
  }
}
