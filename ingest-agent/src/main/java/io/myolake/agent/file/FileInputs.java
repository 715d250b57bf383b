package io.myolake.agent.file;

import io.myolake.agent.profile.Profile;
import io.myolake.agent.source.InputException;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the recordings that files, folders and manifests stand for. */
public final class FileInputs {
  private static final String MANIFEST = "manifest.csv";

  /** How the name of a table ends, as a regular expression. */
  static final String ENDING = "\\.(csv|tsv|txt)(\\.gz)?";

  private static final Pattern REMARK = Pattern.compile("(?i)(readme|licen[cs]e|sha\\d*sums).*");

  private final Map<Key, String> flags;
  private final @Nullable PathPattern pattern;
  private final Map<String, Profile> profiles = new HashMap<>();
  private final Consumer<String> warnings;
  private final Consumer<InputException> failures;

  private final Zones zones;

  /** The recordings of several files that have been given out. */
  private final Set<Path> taken = new HashSet<>();

  /** Knows where subjects live, as a study file does. */
  public interface Zones {
    /** Empty if that is not known. */
    Optional<ZoneId> of(String study, String subject);
  }

  /**
   * Checks the flags.
   *
   * @param pattern says which facts stand where in a path; what it finds wins over the flags
   * @param failures takes what is wrong with one folder or file; the rest are still found
   * @throws IllegalArgumentException if a flag's value is invalid
   */
  public FileInputs(
      Map<Key, String> flags,
      @Nullable String pattern,
      Consumer<String> warnings,
      Consumer<InputException> failures) {
    this(flags, pattern, (study, subject) -> Optional.empty(), warnings, failures);
  }

  /** The same with the zones of the recordings for which none is given. */
  public FileInputs(
      Map<Key, String> flags,
      @Nullable String pattern,
      Zones zones,
      Consumer<String> warnings,
      Consumer<InputException> failures) {
    this.zones = zones;
    this.flags = Map.copyOf(flags);
    this.pattern = pattern == null ? null : new PathPattern(pattern);
    this.warnings = warnings;
    this.failures = failures;
    if (describe("flags", flags, Map.of()).lacksZone()) {
      warnings.accept("--start has no time zone and is taken as UTC");
    }
  }

  /** The recordings that a manifest lists. */
  public List<FileInput> listedIn(Path manifest) throws InputException {
    return Manifest.read(manifest, flags, this::zoned, warnings);
  }

  private Map<Key, String> zoned(Map<Key, String> values) {
    Map<Key, String> all = new HashMap<>(values);
    zones
        .of(
            values.getOrDefault(Key.STUDY, RecordingId.DEFAULT_STUDY),
            values.getOrDefault(Key.SUBJECT, Key.UNKNOWN_SUBJECT))
        .ifPresent(zone -> all.putIfAbsent(Key.TIME_ZONE, zone.getId()));
    return all;
  }

  /**
   * A file; or the recordings in and below a folder, by name; or those in its manifest.csv. With a
   * profile, a folder that has a stream's file is one recording. Of files that form one recording,
   * only the first to be named gives an input.
   */
  public List<FileInput> at(Path path) throws InputException {
    List<FileInput> inputs = new ArrayList<>();
    if (!Files.isDirectory(path)) {
      if (!add(path, inputs)) {
        failures.accept(
            InputException.wrongCall(path.toString(), "it does not match the pattern " + pattern));
      }
      return inputs;
    }
    if (pattern == null && Files.isRegularFile(path.resolve(MANIFEST))) {
      warnings.accept(path + ": reading the recordings that its " + MANIFEST + " lists");
      return listedIn(path.resolve(MANIFEST));
    }
    List<Path> others = new ArrayList<>();
    walk(path, new HashSet<>(), inputs, others, false);
    if (!others.isEmpty()) {
      warnings.accept(
          path
              + ": skipped "
              + others.get(0)
              + (others.size() > 1 ? " and " + (others.size() - 1) + " more" : "")
              + (pattern == null
                  ? ": from a folder, only recordings named "
                      + (flags.containsKey(Key.RAW)
                          ? ".raw, .bin or .dat"
                          : String.join(", ", Formats.endings()))
                      + " are read"
                  : ", which the pattern does not match"));
    }
    if (inputs.isEmpty()) {
      failures.accept(InputException.unreadable(path.toString(), "it holds no recordings"));
    }
    return inputs;
  }

  /**
   * Follows links, but takes nothing twice. Of a BIDS data set it takes the subjects' EMG alone.
   */
  private void walk(
      Path folder, Set<Path> seen, List<FileInput> inputs, List<Path> others, boolean inBids) {
    try (Stream<Path> listing = Files.list(folder)) {
      seen.add(folder.toRealPath());
      if (describe("folder", flags, Map.of()).isRecording(folder) && add(folder, inputs)) {
        return;
      }
      List<Path> paths = listing.sorted().toList();
      boolean root = Bids.isDataSet(folder);
      boolean bids =
          inBids
              || root
              || paths.stream().anyMatch(Bids::isRecording)
              || (String.valueOf(folder.getFileName()).matches("(sub|ses)-\\w+")
                  && hasBids(folder));
      for (Path path : paths) {
        String name = path.getFileName().toString();
        if (name.startsWith(".")
            || (Files.exists(path) && !seen.add(path.toRealPath()))
            || (root && !name.startsWith("sub-"))) {
          continue;
        }
        if (Files.isDirectory(path)) {
          walk(path, seen, inputs, others, bids);
        } else if (!bids || Bids.isRecording(path)) {
          boolean named = pattern != null || isRecording(name);
          if (!(named && add(path, inputs)) && Formats.leader(path).equals(path)) {
            others.add(path);
          }
        }
      }
    } catch (IOException e) {
      failures.accept(InputException.unreadable(folder.toString(), e));
    }
  }

  private boolean isRecording(String name) {
    return !REMARK.matcher(name).matches()
        && !name.equals(MANIFEST)
        && (flags.containsKey(Key.RAW)
            ? name.matches("(?i).*\\.(raw|bin|dat)")
            : Formats.endings().stream()
                .anyMatch(
                    name.toLowerCase(Locale.ROOT).replaceFirst("(?<=\\.(csv|tsv|txt))\\.gz$", "")
                        ::endsWith));
  }

  private static boolean hasBids(Path folder) throws IOException {
    try (Stream<Path> below = Files.walk(folder, 3)) {
      return below.anyMatch(Bids::isRecording);
    }
  }

  /** False if the pattern does not match. */
  private boolean add(Path given, List<FileInput> inputs) {
    Path path = Formats.leader(given);
    try {
      Map<String, String> facts =
          pattern == null ? Map.<String, String>of() : pattern.match(given).orElse(null);
      if (facts == null) {
        return false;
      }
      Map<Key, String> values = new EnumMap<>(Key.class);
      values.putAll(Bids.keys(path));
      values.putAll(flags);
      Map<String, String> attributes = new HashMap<>(facts);
      for (Key key : Key.values()) {
        Optional.ofNullable(attributes.remove(key.column()))
            .ifPresent(value -> values.put(key, value));
      }
      if (taken.add(path.toAbsolutePath().normalize())) {
        inputs.add(
            new FileInput(path, path.toString(), describe(path.toString(), values, attributes)));
      }
    } catch (InputException e) {
      failures.accept(e);
    } catch (IllegalArgumentException e) {
      failures.accept(InputException.wrongCall(given.toString(), String.valueOf(e.getMessage())));
    }
    return true;
  }

  private FileFacts describe(String file, Map<Key, String> values, Map<String, String> attributes) {
    return new FileFacts(
        file,
        zoned(values),
        attributes,
        name -> profiles.computeIfAbsent(name, key -> Profile.named(name, Path.of(""))));
  }
}
