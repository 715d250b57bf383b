package io.myolake.agent.internal;

import io.myolake.agent.source.InputException;
import io.myolake.agent.text.TextTable;
import io.myolake.settings.Suggestion;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** The header of a table that users write, such as a manifest. */
public final class NamedColumns {
  private final List<String> header;

  /** A column that is not known gets a warning, unless it looks like a slip of the pen. */
  public NamedColumns(TextTable table, List<String> known, Path file, Consumer<String> warnings)
      throws InputException {
    header = table.header().cells().stream().map(NamedColumns::name).toList();
    String place = file + ":" + table.header().line();
    for (String name : header) {
      if (!name.isEmpty() && !known.contains(name)) {
        try {
          Suggestion.refuseNear("column", name, StatedFacts.guarded(known));
        } catch (IllegalArgumentException e) {
          throw InputException.wrongCall(place, String.valueOf(e.getMessage()));
        }
        warnings.accept(
            place
                + ": skipped the column \""
                + name
                + "\", which is none of "
                + String.join(", ", known));
      }
      if (!name.isEmpty() && Collections.frequency(header, name) > 1) {
        throw InputException.wrongCall(
            place, "Invalid header: the column \"" + name + "\" stands twice");
      }
    }
  }

  /** A column's name, from the way in which a user has written it. */
  public static String name(String written) {
    return written.toLowerCase(Locale.ROOT).replaceAll("[ -]", "_");
  }

  public boolean has(String column) {
    return header.contains(column);
  }

  /** Those of a row that are not empty. */
  public Map<String, String> cells(TextTable.Row row) {
    if (row.cells().size() > header.size()) {
      throw new IllegalArgumentException(
          "Invalid row of "
              + row.cells().size()
              + " cells under "
              + header.size()
              + " columns: put quotes round a cell that holds the delimiter");
    }
    Map<String, String> cells = new HashMap<>();
    for (int column = 0; column < row.cells().size(); column++) {
      if (!row.cells().get(column).isEmpty()) {
        cells.put(header.get(column), row.cells().get(column));
      }
    }
    return cells;
  }
}
