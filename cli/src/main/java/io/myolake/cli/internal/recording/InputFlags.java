package io.myolake.cli.internal.recording;

import io.myolake.agent.command.KeyOptions;
import io.myolake.agent.file.FileInput;
import io.myolake.agent.file.FileInputs;
import io.myolake.agent.file.Key;
import io.myolake.cli.output.Console;
import io.myolake.runtime.Inspection;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The flags that name recordings and describe them. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class InputFlags {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Parameters(
      paramLabel = "FILE|DIR",
      description =
          "Recordings in text, EDF, BDF, XDF, C3D, MAT or WFDB, or folders of them, BIDS too.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--manifest",
      paramLabel = "CSV",
      description =
          "A table with a row for each recording: file, subject, session, and what flags such as --rate say as further columns. Flags fill its empty cells.")
  @Nullable Path manifest;

  @Option(
      names = "--pattern",
      paramLabel = "PATTERN",
      description =
          "Takes facts from the end of each path, as in '{subject}/day{session}/R_{rep}_C_{label}.csv'.")
  @Nullable String pattern;

  @Option(names = "--strict", description = "Fail on anything damaged, and store nothing.")
  boolean strict;

  /** The flags that were given, of those that describe a file. */
  Map<Key, String> keys() {
    return KeyOptions.given(command);
  }

  /** Finds the recordings and reads them through. */
  Inspection survey(Recipe recipe, FileInputs.Zones zones, Console console) throws IOException {
    if (paths.isEmpty() == (manifest == null)) {
      throw new ParameterException(
          command.commandLine(), "Give either files and folders, or --manifest");
    }
    if (manifest != null && pattern != null) {
      throw new ParameterException(command.commandLine(), "Give either --pattern or --manifest");
    }
    Inspection inspection = new Inspection(console, recipe);
    List<FileInput> inputs = new ArrayList<>();
    try {
      FileInputs finder = new FileInputs(keys(), pattern, zones, console::warn, inspection::fail);
      if (manifest != null) {
        inputs.addAll(finder.listedIn(manifest));
      }
      for (Path path : paths) {
        inputs.addAll(finder.at(path));
      }
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), e.getMessage(), e);
    }
    if (inputs.size() > 1 && manifest == null && keys().containsKey(Key.RECORDING)) {
      throw new ParameterException(
          command.commandLine(),
          "Invalid --recording for " + inputs.size() + " files: it names one. Use a manifest");
    }
    inspection.survey(inputs);
    if (strict && inspection.rejects() > 0) {
      throw new IOException(
          "Damaged lines: "
              + inspection.rejects()
              + ". Nothing is stored under --strict; without it they become gaps");
    }
    return inspection;
  }
}
