package io.myolake.agent.file;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.format.Sidecar;
import io.myolake.agent.source.InputException;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextTable;
import io.myolake.agent.text.Times;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Modality;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a BIDS data set says about an EMG file: in its name, and in the tables beside and above it.
 */
final class Bids {
  private static final Pattern NAME =
      Pattern.compile(
          "sub-(\\p{Alnum}[\\p{Alnum}+]*)(?:_ses-([\\p{Alnum}+]+))?(_.*)?_emg\\.[eb]df");

  /** From the file's folder up to the data set's. */
  private static final int LEVELS = 4;

  private static final int LABEL = 16;

  private Bids() {}

  static boolean isDataSet(Path folder) {
    return Files.isRegularFile(folder.resolve("dataset_description.json"));
  }

  static boolean isRecording(Path file) {
    return NAME.matcher(String.valueOf(file.getFileName())).matches();
  }

  /** The subject and the session, for a file that is named as BIDS has it. */
  static Map<Key, String> keys(Path file) throws InputException {
    Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
    if (!name.matches()) {
      return Map.of();
    }
    Map<Key, String> keys =
        new EnumMap<>(
            Map.of(Key.SUBJECT, name.group(1), Key.SESSION, Objects.toString(name.group(2), "1")));
    Sidecar.of(file)
        .ifPresent(
            sidecar ->
                Stream.of(
                        Key.STUDY,
                        Key.SUBJECT,
                        Key.SESSION,
                        Key.RECORDING,
                        Key.DEVICE,
                        Key.PLACEMENT,
                        Key.VISIT,
                        Key.TIME_ZONE,
                        Key.MUSCLES)
                    .forEach(
                        key ->
                            sidecar.text(key.column()).ifPresent(value -> keys.put(key, value))));
    return keys;
  }

  /**
   * The contents with the types of the channels, the events and the start. Closing them closes
   * those that were read.
   */
  static Contents annotate(Opening file, Contents read) throws IOException {
    if (!isRecording(file.path())) {
      return read;
    }
    Optional<Sidecar> sidecar = Sidecar.of(file.path());
    Contents contents = sidecar.map(own -> own.restore(read, file)).orElse(read);
    if (sidecar.isEmpty()) {
      describeChannels(file, contents);
    }
    for (Map<String, String> event : table(file, "events")) {
      double onset = Cells.number(event.getOrDefault("onset", ""));
      double duration = Cells.number(event.getOrDefault("duration", ""));
      String text = event.getOrDefault("trial_type", event.getOrDefault("value", "event"));
      // Myolake's own export says what each is, and guards with an apostrophe what could be
      // mistaken.
      String kind = sidecar.isEmpty() ? Mark.EVENT : event.getOrDefault("kind", Mark.LABEL);
      text = sidecar.isEmpty() ? text : text.replaceFirst("^'", "");
      if (kind.equals(Mark.EVENT)) {
        contents.note(onset, duration, text);
      } else if (!kind.equals("gap")) {
        contents.state(kind, onset, duration, text);
      }
    }
    for (Map<String, String> scan : table(file, "scans")) {
      if (scan.getOrDefault("filename", "").endsWith("/" + file.path().getFileName())) {
        Times.parse(scan.getOrDefault("acq_time", "")).ifPresent(contents::startsAsWritten);
      }
    }
    return contents;
  }

  private static void describeChannels(Opening file, Contents contents) throws IOException {
    List<Map<String, String>> rows = table(file, "channels");
    Set<Integer> taken = new HashSet<>();
    Set<String> conflicts = new TreeSet<>();
    contents.revise(
        channel -> {
          // EDF cuts a name after 16 characters, so of several that fit, each takes the next.
          int place =
              IntStream.range(0, rows.size())
                  .filter(
                      i ->
                          !taken.contains(i)
                              && fits(rows.get(i).getOrDefault("name", ""), channel.name()))
                  .findFirst()
                  .orElse(-1);
          taken.add(place);
          Map<String, String> row = place < 0 ? Map.of() : rows.get(place);
          boolean bad = row.getOrDefault("status", "").equalsIgnoreCase("bad");
          if (bad) {
            conflicts.add(
                "its channels.tsv marks "
                    + row.get("name")
                    + " as bad, so that is stored in the stream bad, without features");
          }
          String unit = row.getOrDefault("units", channel.unit());
          if (!channel.unit().isEmpty()
              && !unit.replaceAll("[µμ]", "u").equals(channel.unit().replaceAll("[µμ]", "u"))) {
            conflicts.add(
                "its header states the unit "
                    + channel.unit()
                    + " and its channels.tsv "
                    + unit
                    + ". The header's is used, since it goes with the scale");
          }
          String type = row.get("type");
          Modality own =
              channel.modality() == null || channel.modality() == Modality.EMG
                  ? Modality.OTHER
                  : channel.modality();
          return new Channel(
              channel.index(),
              bad ? "bad" : channel.group(),
              row.getOrDefault("name", channel.name()),
              bad
                  ? Modality.OTHER
                  : type == null
                      ? channel.modality()
                      : type.equalsIgnoreCase("EMG") ? Modality.EMG : own,
              channel.rate(),
              channel.unit().isEmpty() ? unit : channel.unit(),
              channel.line(),
              channel.range());
        });
    conflicts.forEach(file::warn);
  }

  private static boolean fits(String name, String label) {
    return name.equals(label)
        || (name.length() > LABEL && name.substring(0, LABEL).strip().equals(label));
  }

  /**
   * The rows of the nearest table whose name has no entity that the file's lacks, without their
   * n/a.
   */
  private static List<Map<String, String>> table(Opening file, String suffix) throws IOException {
    Set<String> entities = new HashSet<>(entities(file.path()));
    Path folder = file.path().toAbsolutePath().getParent();
    for (int level = 0;
        level < LEVELS && folder != null;
        level++, folder = isDataSet(folder) ? null : folder.getParent()) {
      Optional<Path> found;
      try (Stream<Path> listing = Files.isReadable(folder) ? Files.list(folder) : Stream.empty()) {
        found =
            listing
                .filter(
                    path ->
                        ("_" + path.getFileName()).endsWith("_" + suffix + ".tsv")
                            && entities.containsAll(entities(path)))
                .sorted()
                .max(Comparator.comparingInt(path -> entities(path).size()));
      }
      if (found.isPresent()) {
        return rows(found.get(), file);
      }
    }
    return List.of();
  }

  private static List<String> entities(Path file) {
    List<String> parts = List.of(String.valueOf(file.getFileName()).split("_", -1));
    return parts.subList(0, parts.size() - 1);
  }

  private static List<Map<String, String>> rows(Path path, Opening file) throws IOException {
    Set<String> known =
        Set.of("name", "type", "units", "onset", "duration", "filename", "acq_time");
    Optional<TextTable> table =
        TextTable.read(
            path,
            file.options().encoding(),
            name -> known.contains(name.toLowerCase(Locale.ROOT)),
            file.warnings());
    if (table.isEmpty() && !path.toString().endsWith("_scans.tsv")) {
      file.warn("skipped " + path.getFileName() + ", which lacks the columns that BIDS asks for");
    }
    List<Map<String, String>> rows = new ArrayList<>();
    for (TextTable.Row row : table.map(TextTable::rows).orElse(List.of())) {
      Map<String, String> cells = new HashMap<>();
      for (int i = 0; i < row.cells().size(); i++) {
        if (!row.cell(i).isEmpty() && !row.cell(i).equals("n/a")) {
          cells.put(table.orElseThrow().header().cell(i).toLowerCase(Locale.ROOT), row.cell(i));
        }
      }
      rows.add(cells);
    }
    return rows;
  }
}
