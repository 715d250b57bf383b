package io.myolake.agent.file;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.profile.Profile;
import io.myolake.agent.source.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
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

  private static final Pattern RECORDING = Pattern.compile("(?i)(?!readme|licen[cs]e).*" + ENDING);

  private final Map<Key, String> flags;
  private final @Nullable Profile profile;
  private final Consumer<String> warnings;
  private final Consumer<InputException> failures;

  /**
   * Checks the flags.
   *
   * @param failures takes what is wrong with one folder; the rest are still found
   * @throws IllegalArgumentException if a flag's value is invalid
   */
  public FileInputs(
      Map<Key, String> flags, Consumer<String> warnings, Consumer<InputException> failures) {
    this.flags = Map.copyOf(flags);
    this.warnings = warnings;
    this.failures = failures;
    String named = flags.get(Key.PROFILE);
    profile = named == null ? null : Profile.named(named, Path.of(""));
    if (describe("flags").lacksZone()) {
      warnings.accept("--start has no time zone and is taken as UTC");
    }
  }

  /** The recordings that a manifest lists. */
  public List<FileInput> listedIn(Path manifest) throws InputException {
    return Manifest.read(manifest, flags, warnings);
  }

  /**
   * A file; or the text files in and below a folder, by name; or those in its manifest.csv. With a
   * profile, a folder that has a stream's file is one recording.
   */
  public List<FileInput> at(Path path) throws InputException {
    if (!Files.isDirectory(path)) {
      return List.of(input(path));
    }
    if (Files.isRegularFile(path.resolve(MANIFEST))) {
      warnings.accept(path + ": reading the recordings that its " + MANIFEST + " lists");
      return listedIn(path.resolve(MANIFEST));
    }
    List<FileInput> inputs = new ArrayList<>();
    List<Path> others = new ArrayList<>();
    walk(path, new HashSet<>(), inputs, others);
    if (!others.isEmpty()) {
      warnings.accept(
          path
              + ": passed over "
              + others.get(0)
              + (others.size() > 1 ? " and " + (others.size() - 1) + " more" : "")
              + ": only recordings named .csv, .tsv or .txt, plain or .gz, are read from a folder");
    }
    if (inputs.isEmpty()) {
      failures.accept(InputException.unreadable(path.toString(), "it holds no recordings"));
    }
    return inputs;
  }

  /** Follows links, but takes nothing twice. */
  private void walk(Path folder, Set<Path> seen, List<FileInput> inputs, List<Path> others) {
    try (Stream<Path> listing = Files.list(folder)) {
      seen.add(folder.toRealPath());
      if (describe("folder").isRecording(folder)) {
        inputs.add(input(folder));
        return;
      }
      for (Path path : listing.sorted().toList()) {
        String name = path.getFileName().toString();
        if (name.startsWith(".") || (Files.exists(path) && !seen.add(path.toRealPath()))) {
          continue;
        }
        if (Files.isDirectory(path)) {
          walk(path, seen, inputs, others);
        } else if (RECORDING.matcher(name).matches() && !name.equals(MANIFEST)) {
          inputs.add(input(path));
        } else {
          others.add(path);
        }
      }
    } catch (IOException e) {
      failures.accept(InputException.unreadable(folder.toString(), e));
    }
  }

  private FileInput input(Path path) {
    return new FileInput(path, path.toString(), describe(path.toString()));
  }

  private Description describe(String file) {
    return new Description(file, flags, name -> requireNonNull(profile));
  }
}
