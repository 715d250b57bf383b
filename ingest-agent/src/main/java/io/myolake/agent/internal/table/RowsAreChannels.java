package io.myolake.agent.internal.table;

import io.myolake.agent.format.Opening;
import io.myolake.agent.internal.TableConverter;
import io.myolake.agent.source.InputException;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * A table with a channel in each row, perhaps after its name. It is known by having few rows and
 * very many columns.
 */
public final class RowsAreChannels implements TableConverter {
  private static final int FEWEST_COLUMNS = 200;
  private static final int MOST_ROWS = 512;
  private static final int COLUMNS_FOR_A_ROW = 16;
  private static final long MOST_CELLS = 4_000_000;

  private static List<List<String>> rows(Opening file) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    if (TextFile.opening(file.path(), file.options().encoding())
            .lines()
            .findFirst()
            .orElse("")
            .length()
        < 2 * FEWEST_COLUMNS) {
      return rows;
    }
    TextFile text;
    try {
      text = new TextFile(file.path(), file.place(), 0, file.options(), warning -> {});
    } catch (InputException e) {
      // The reader of plain tables says the same.
      return rows;
    }
    try (Cells cells = text.open()) {
      while (text.width() >= FEWEST_COLUMNS && cells.next()) {
        if (rows.size() == MOST_ROWS
            || (rows.size() + 1) * COLUMNS_FOR_A_ROW > text.width()
            || cells.count() > text.width()
            || (long) rows.size() * text.width() > MOST_CELLS) {
          return List.of();
        }
        rows.add(cells.texts());
      }
    }
    // A header of names shows that each row is an instant after all.
    return rows.stream()
            .allMatch(
                row ->
                    row.stream().filter(cell -> !Double.isNaN(Cells.number(cell))).count()
                        > row.size() / 2)
        ? rows
        : List.of();
  }

  @Override
  public boolean recognises(Opening file) throws IOException {
    return !rows(file).isEmpty();
  }

  @Override
  public List<String> convert(Opening file, Writer out) throws IOException {
    List<List<String>> rows = rows(file);
    int width = rows.stream().mapToInt(List::size).max().orElse(0);
    file.warn(
        "it has "
            + rows.size()
            + " rows of "
            + width
            + " cells, so each row is taken for a channel");
    for (int column = 0; column < width; column++) {
      StringJoiner line = new StringJoiner("\t", "", "\n");
      for (List<String> row : rows) {
        line.add(column < row.size() ? TableConverter.cell(row.get(column)) : "");
      }
      out.write(line.toString());
    }
    return List.of();
  }
}
