package io.myolake.agent.text;

import io.myolake.agent.source.InputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A small table of text with a header, read whole.
 *
 * @param header the row that names the columns
 */
public record TextTable(Row header, List<Row> rows) {
  private static final int MOST_ROWS = 1_000_000;
  private static final char[] DELIMITERS = {',', ';', '\t', '|', LineFields.SPACES};

  /** The cells of a row, up to the last that is not empty, and its line from 1. */
  public record Row(long line, List<String> cells) {
    /** A cell, from 0; empty if the row has no such cell. */
    public String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }
  }

  /**
   * Reads a file. The header is the first line with two cells that {@code isKey} accepts; titles
   * above it, empty rows and rows that start with # are passed over. Empty if there is no such
   * line.
   */
  public static Optional<TextTable> read(
      Path file, @Nullable Charset encoding, Predicate<String> isKey, Consumer<String> warnings)
      throws IOException {
    try (LineReader lines = LineReader.open(file, encoding)) {
      while (lines.next()) {
        for (char delimiter : DELIMITERS) {
          LineFields fields = new LineFields(delimiter).split(lines.bytes(), lines.length());
          if (fields.texts().stream().filter(isKey).count() >= 2) {
            TextTable table = new TextTable(row(lines, fields), rows(lines, fields, file));
            if (fields.sawLegacyText()) {
              warnings.accept(TextSource.legacyWarning(file.toString()));
            }
            return Optional.of(table);
          }
        }
      }
    }
    return Optional.empty();
  }

  private static List<Row> rows(LineReader lines, LineFields fields, Path file) throws IOException {
    List<Row> rows = new ArrayList<>();
    while (lines.next()) {
      fields.split(lines.bytes(), lines.length());
      String place = file + ":" + lines.number();
      if (lines.isCut() || rows.size() == MOST_ROWS) {
        throw InputException.unreadable(
            place,
            "the limits are " + LineReader.LIMIT + " bytes in a line and " + MOST_ROWS + " rows");
      }
      if (fields.isUnclosed()) {
        throw InputException.unreadable(place, "a quote is not closed on its line");
      }
      if (fields.filled() > 0 && !(fields.filled() == 1 && fields.text(0).startsWith("#"))) {
        rows.add(row(lines, fields));
      }
    }
    return rows;
  }

  private static Row row(LineReader lines, LineFields fields) {
    return new Row(lines.number(), fields.texts().subList(0, fields.filled()));
  }
}
