package io.myolake.cli;

import io.myolake.agent.source.InputException;
import io.myolake.jobs.recording.RecipeYaml;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that make a recipe. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RecipeFlags {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--recipe",
      paramLabel = "FILE",
      description = "A recipe in YAML. --window and the like win over it.")
  @Nullable Path file;

  private final Map<String, String> overrides = new HashMap<>();

  @Option(
      names = "--window",
      paramLabel = "LENGTH",
      description = "The length of a window. Default: 200ms.")
  void window(String value) {
    overrides.put("window", value);
  }

  @Option(
      names = "--step",
      paramLabel = "LENGTH",
      description = "The distance between windows. Default: 50ms.")
  void step(String value) {
    overrides.put("step", value);
  }

  @Option(
      names = "--features",
      paramLabel = "NAMES",
      description = "Default for EMG: mav,rms,wl,zc,ssc,mnf,mdf.")
  void features(String value) {
    overrides.put("features", value);
  }

  @Option(
      names = "--filters",
      paramLabel = "default|none",
      description = "Default for EMG: mains notch and 20-450 Hz band-pass.")
  void filters(String value) {
    overrides.put("filters", value);
  }

  @Option(
      names = "--mains",
      paramLabel = "50|60|auto",
      description = "The mains frequency. Default: auto.")
  void mains(String value) {
    overrides.put("mains", value);
  }

  @Option(
      names = "--correction",
      paramLabel = "auto|none",
      description = "Whether features may be corrected. Default: auto.")
  void correction(String value) {
    overrides.put("correction", value);
  }

  Recipe recipe() throws InputException {
    Recipe flagsAlone;
    try {
      flagsAlone = Recipe.of(null, overrides);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), e.getMessage(), e);
    }
    if (file == null) {
      return flagsAlone;
    }
    try {
      return RecipeYaml.read(file, overrides);
    } catch (IOException e) {
      throw InputException.unreadable(file.toString(), e);
    } catch (IllegalArgumentException e) {
      throw InputException.wrongCall(file.toString(), String.valueOf(e.getMessage()));
    }
  }
}
