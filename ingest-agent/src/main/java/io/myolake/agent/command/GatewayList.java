package io.myolake.agent.command;

import io.myolake.agent.internal.NamedColumns;
import io.myolake.agent.source.InputException;
import io.myolake.agent.text.TextTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The table of a gateway's bands. Each column stands for the flag of its name. Any fault in it
 * stops the whole.
 */
final class GatewayList {
  static final List<String> COLUMNS =
      List.of(
          "subject",
          "study",
          "session",
          "placement",
          "reference",
          "label",
          "position",
          "device",
          "port",
          "baud",
          "profile",
          "address",
          "replay",
          "speed",
          "visit",
          "time_zone",
          "muscles",
          "montage",
          "streams",
          "markers");

  /** Each has a thread. */
  private static final int MOST_BANDS = 2000;

  /**
   * Makes something of a row's filled cells, or throws IllegalArgumentException with what to
   * change.
   */
  interface Band {
    Agent.Task of(Map<String, String> cells) throws IOException;
  }

  private GatewayList() {}

  static List<Agent.Task> read(Path file, Band band, Consumer<String> warnings) throws IOException {
    TextTable table;
    try {
      table =
          TextTable.read(file, null, name -> COLUMNS.contains(NamedColumns.name(name)), warnings)
              .orElseThrow(
                  () ->
                      InputException.wrongCall(
                          file.toString(),
                          "Missing header: the list starts with a line such as subject,device,port"));
    } catch (IOException e) {
      throw InputException.unreadable(file.toString(), e);
    }
    if (table.rows().isEmpty() || table.rows().size() > MOST_BANDS) {
      throw InputException.wrongCall(
          file.toString(),
          "Invalid list of " + table.rows().size() + " bands: a gateway takes 1 to " + MOST_BANDS);
    }
    NamedColumns header = new NamedColumns(table, COLUMNS, file, warnings);
    List<Agent.Task> tasks = new ArrayList<>();
    Map<List<Object>, Long> taken = new HashMap<>();
    long line = table.header().line();
    try {
      for (TextTable.Row row : table.rows()) {
        line = row.line();
        Map<String, String> cells = header.cells(row);
        for (String column : List.of("replay", "profile")) {
          cells.computeIfPresent(
              column,
              (name, value) ->
                  column.equals("replay") || Files.exists(file.resolveSibling(value))
                      ? file.resolveSibling(value).toString()
                      : value);
        }
        Agent.Task task = band.of(cells);
        claim(
            taken,
            List.of(task.id().subjectKey(), Optional.ofNullable(task.placement())),
            line,
            "Invalid subject: line %d has them too. Give each of their bands its own placement");
        if (task.port() != null) {
          claim(taken, List.of(task.port()), line, "Invalid port: line %d has it too");
        }
        tasks.add(task);
      }
    } catch (IllegalArgumentException e) {
      throw InputException.wrongCall(file + ":" + line, String.valueOf(e.getMessage()));
    }
    return tasks;
  }

  private static void claim(
      Map<List<Object>, Long> taken, List<Object> thing, long line, String refusal) {
    Long other = taken.putIfAbsent(thing, line);
    if (other != null) {
      throw new IllegalArgumentException(refusal.formatted(other));
    }
  }
}
