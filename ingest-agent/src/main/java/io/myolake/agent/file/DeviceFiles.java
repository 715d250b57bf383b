package io.myolake.agent.file;

import io.myolake.agent.profile.Assignment;
import io.myolake.agent.profile.Profile;
import io.myolake.agent.profile.StreamProfile;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Merged;
import io.myolake.agent.source.Source;
import io.myolake.agent.text.TextOptions;
import io.myolake.agent.text.TextSource;
import io.myolake.schemas.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Opens a device's recording: one table for all its streams, or a folder with a table for each. */
final class DeviceFiles {
  private static final Pattern ENDING = Pattern.compile("(?i)" + FileInputs.ENDING + "$");

  private final Profile profile;
  private final TextOptions options;

  DeviceFiles(Profile profile, TextOptions options) {
    this.profile = profile;
    this.options = options;
  }

  /** Whether a path is a folder with a file that is named for a stream. */
  boolean isRecording(Path path) throws IOException {
    return Files.isDirectory(path) && !files(path, warning -> {}).isEmpty();
  }

  Source open(Path path, String place, Recording described, Consumer<String> warnings)
      throws IOException {
    return Files.isDirectory(path)
        ? folder(path, place, described, warnings)
        : table(path, place, described, profile.streams(), warnings);
  }

  /** The rows come at the rate of the fastest stream that the table has. */
  private Source table(
      Path file,
      String place,
      Recording described,
      List<StreamProfile> streams,
      Consumer<String> warnings)
      throws IOException {
    Consumer<String> placed = warning -> warnings.accept(place + ": " + warning);
    Collection<StreamProfile> present = streams;
    if (streams.size() > 1) {
      try (TextSource trial =
          new TextSource(file, place, described, options(streams), warning -> {})) {
        present = assign(trial, place, streams, warning -> {}).channels().keySet();
      }
    }
    TextSource text = new TextSource(file, place, described, options(present), warnings);
    try {
      return new MultiStreamTable(text, place, assign(text, place, streams, placed), placed);
    } catch (InputException e) {
      text.close();
      throw e;
    }
  }

  private TextOptions options(Collection<StreamProfile> streams) {
    double[] rates =
        streams.stream().mapToDouble(stream -> stream.info().rate()).sorted().distinct().toArray();
    return options.forDevice(rates[rates.length - 1], profile.header(), rates.length > 1);
  }

  private static Assignment assign(
      TextSource text, String place, List<StreamProfile> streams, Consumer<String> warnings)
      throws InputException {
    try {
      Assignment assignment = Assignment.of(text.stream(), streams, warnings);
      assignment
          .channels()
          .forEach(
              (stream, channels) ->
                  channels.forEach(channel -> checkUnit(stream, text.unit(channel))));
      return assignment;
    } catch (IllegalArgumentException e) {
      throw InputException.wrongCall(place, String.valueOf(e.getMessage()));
    }
  }

  /** Millivolts must not be stored as microvolts. */
  private static void checkUnit(StreamProfile stream, String stated) {
    String unit = stream.info().unit();
    if (unit != null
        && Stream.of(unit, stated).allMatch(each -> each.matches("[munµμ]?V"))
        && !unit.replaceAll("[µμ]", "u").equals(stated.replaceAll("[µμ]", "u"))) {
      throw new IllegalArgumentException(
          "Invalid unit %s of %s: the profile says %s"
              .formatted(stated, stream.info().name(), unit));
    }
  }

  /** Files that state no start of their own begin with the earliest that does. */
  private Source folder(Path folder, String place, Recording described, Consumer<String> warnings)
      throws IOException {
    Map<StreamProfile, Path> files =
        files(folder, warning -> warnings.accept(place + ": " + warning));
    List<String> absent =
        profile.streams().stream()
            .filter(stream -> !files.containsKey(stream))
            .map(stream -> stream.info().name() + ".csv")
            .toList();
    if (files.isEmpty()) {
      throw InputException.unreadable(place, "it has none of " + String.join(", ", absent));
    }
    if (!absent.isEmpty()) {
      warnings.accept(place + ": it lacks " + String.join(", ", absent) + ", and is read without");
    }
    Map<StreamProfile, Recording> dated = new HashMap<>();
    for (Map.Entry<StreamProfile, Path> file :
        described.startKnown() ? Set.<Map.Entry<StreamProfile, Path>>of() : files.entrySet()) {
      try (Source trial = member(file, place, described, warning -> {})) {
        if (trial.recording().startKnown()) {
          dated.put(file.getKey(), trial.recording());
        }
      }
    }
    Recording recording =
        dated.values().stream().min(Comparator.comparing(Recording::start)).orElse(described);
    List<Source> sources = new ArrayList<>();
    try {
      for (Map.Entry<StreamProfile, Path> file : files.entrySet()) {
        sources.add(member(file, place, dated.getOrDefault(file.getKey(), recording), warnings));
      }
    } catch (IOException | RuntimeException e) {
      new Merged(recording, sources).close();
      throw e;
    }
    return new Merged(recording, sources);
  }

  private Source member(
      Map.Entry<StreamProfile, Path> file,
      String folder,
      Recording described,
      Consumer<String> warnings)
      throws IOException {
    return new DeviceFiles(profile, options.forEachFile())
        .table(
            file.getValue(),
            folder + "/" + file.getValue().getFileName(),
            described,
            List.of(file.getKey()),
            warnings);
  }

  /** In the profile's order. */
  private Map<StreamProfile, Path> files(Path folder, Consumer<String> warnings)
      throws IOException {
    Map<String, List<Path>> tables;
    try (Stream<Path> listing = Files.list(folder)) {
      tables =
          listing
              .sorted()
              .filter(path -> ENDING.matcher(path.toString()).find() && Files.isRegularFile(path))
              .collect(
                  Collectors.groupingBy(
                      path ->
                          ENDING
                              .matcher(path.getFileName().toString())
                              .replaceFirst("")
                              .toLowerCase(Locale.ROOT),
                      TreeMap::new,
                      Collectors.toList()));
    }
    Map<StreamProfile, Path> files = new LinkedHashMap<>();
    for (StreamProfile stream : profile.streams()) {
      List<Path> own = tables.remove(stream.info().name().toLowerCase(Locale.ROOT));
      if (own != null && own.size() > 1) {
        throw InputException.unreadable(
            folder.toString(),
            "both "
                + own.get(0).getFileName()
                + " and "
                + own.get(1).getFileName()
                + " are named for one stream");
      } else if (own != null) {
        files.put(stream, own.get(0));
      }
    }
    tables
        .values()
        .forEach(
            others ->
                warnings.accept(
                    "skipped "
                        + others.get(0).getFileName()
                        + ", which is named for no stream of the profile"));
    return files;
  }
}
