package io.myolake.agent.file;

import io.myolake.agent.internal.NamedColumns;
import io.myolake.agent.profile.Profile;
import io.myolake.agent.source.InputException;
import io.myolake.agent.text.TextTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A table with a row for each recording. Any fault in it stops the whole, before anything is read.
 */
final class Manifest {
  private static final String FILE = "file";
  private static final List<String> COLUMNS =
      Stream.concat(Stream.of(FILE), Key.columns().stream()).toList();

  private Manifest() {}

  /** Reads a manifest. {@code flags} stand in for empty cells and absent columns. */
  static List<FileInput> read(
      Path manifest,
      Map<Key, String> flags,
      UnaryOperator<Map<Key, String>> completing,
      Consumer<String> warnings)
      throws InputException {
    TextTable table;
    try {
      String encoding = flags.get(Key.ENCODING);
      table =
          TextTable.read(
                  manifest,
                  encoding == null ? null : FileFacts.encoding(encoding),
                  name -> COLUMNS.contains(NamedColumns.name(name)),
                  warnings)
              .orElseThrow(
                  () ->
                      InputException.wrongCall(
                          manifest.toString(),
                          "Missing header: a manifest starts with a line such as file,subject,session"));
    } catch (IOException e) {
      throw InputException.unreadable(manifest.toString(), e);
    }
    NamedColumns header = new NamedColumns(table, COLUMNS, manifest, warnings);
    if (!header.has(FILE)) {
      throw InputException.wrongCall(
          manifest + ":" + table.header().line(), "Missing column \"file\": add it to the header");
    }
    Set<Path> parted = new HashSet<>();
    List<FileInput> inputs = new ArrayList<>();
    Map<Path, Profile> profiles = new HashMap<>();
    boolean lacksZone = false;
    for (TextTable.Row row : table.rows()) {
      try {
        Map<String, String> cells = header.cells(row);
        String file = cells.get(FILE);
        if (file == null) {
          throw new IllegalArgumentException("Missing file: fill in the file column");
        }
        Path folder =
            cells.containsKey(Key.PROFILE.column()) ? manifest.resolveSibling("") : Path.of("");
        Path path = resolve(manifest, file);
        Path leader = Formats.leader(path);
        // Several rows may name the parts of one recording.
        if (parted.contains(leader)
            || (!leader.equals(path) && inputs.stream().anyMatch(input -> input.isAt(leader)))) {
          warnings.accept(
              manifest
                  + ":"
                  + row.line()
                  + ": "
                  + file
                  + " is part of a recording that an earlier row names");
          continue;
        }
        if (!leader.equals(path)) {
          parted.add(leader);
        }
        FileFacts description =
            new FileFacts(
                file,
                completing.apply(values(cells, flags)),
                Map.of(),
                name ->
                    profiles.computeIfAbsent(
                        folder.resolve(name), key -> Profile.named(name, folder)));
        lacksZone |= description.lacksZone();
        inputs.add(new FileInput(leader, file, description));
      } catch (IllegalArgumentException e) {
        throw InputException.wrongCall(manifest + ":" + row.line(), String.valueOf(e.getMessage()));
      }
    }
    if (inputs.isEmpty()) {
      throw InputException.unreadable(manifest.toString(), "it lists no recordings");
    }
    if (lacksZone) {
      warnings.accept(manifest + ": starts without a time zone are taken as UTC");
    }
    return inputs;
  }

  private static Map<Key, String> values(Map<String, String> cells, Map<Key, String> flags) {
    Map<Key, String> values = new EnumMap<>(Key.class);
    for (Key key : Key.values()) {
      String value = cells.getOrDefault(key.column(), flags.get(key));
      if (value != null) {
        values.put(key, value);
      } else if (key == Key.SUBJECT || key == Key.SESSION) {
        throw new IllegalArgumentException(
            "Missing "
                + key.column()
                + ": fill in a "
                + key.column()
                + " column, or give "
                + key.flag());
      }
    }
    return values;
  }

  /** A manifest written on Windows has backslashes. */
  private static Path resolve(Path manifest, String file) {
    Path path = manifest.resolveSibling(file);
    return Files.exists(path) ? path : manifest.resolveSibling(file.replace('\\', '/'));
  }
}
