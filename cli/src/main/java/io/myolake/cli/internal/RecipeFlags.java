package io.myolake.cli.internal;

import io.myolake.agent.source.InputException;
import io.myolake.runtime.StudyHome;
import io.myolake.signal.internal.noise.Removal;
import io.myolake.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that make a recipe. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class RecipeFlags {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--recipe",
      paramLabel = "FILE|NAME",
      description =
          "A recipe in YAML; default, benatti, frund or ngo; or the id of one in the home. --window and the like win over it.")
  public @Nullable String named;

  @Option(
      names = "--window",
      paramLabel = "LENGTH",
      description = "The length of a window. Default: 200ms.")
  List<String> windows = new ArrayList<>();

  @Option(
      names = "--step",
      paramLabel = "LENGTH",
      description = "The distance between windows. Default: 50ms.")
  List<String> steps = new ArrayList<>();

  @Option(
      names = "--features",
      paramLabel = "NAMES",
      description =
          "Features and groups, for all muscle signals. Default for EMG: mav,rms,wl,zc,ssc,mnf,mdf. For one modality, write emg=tdar; likewise with --window, --step and --filters.")
  List<String> features = new ArrayList<>();

  @Option(
      names = "--filters",
      paramLabel = "default|none",
      description = "Default for EMG: mains notch and 20-450 Hz band-pass.")
  List<String> filters = new ArrayList<>();

  @Option(
      names = "--mains",
      paramLabel = "50|60|auto",
      description = "The mains frequency. Default: auto.")
  @Nullable String mains;

  @Option(
      names = "--correction",
      paramLabel = "auto|session|none",
      description =
          "Correct each window by the earlier ones, by its whole session, or not at all. Default: auto.")
  @Nullable String correction;

  @Option(
      names = "--correction-labels",
      paramLabel = "WHICH",
      description =
          "The labels that correction may use: all, only those of the reference, or also rounds:N or recording:PATTERN. Default: all.")
  @Nullable String correctionLabels;

  @Option(
      names = "--template",
      paramLabel = "NAME",
      description =
          "Correct all subjects to this template, or to NAME@VERSION, and not to their own references.")
  @Nullable String template;

  @Option(
      names = "--tremor",
      description = "Also measure tremor in gyroscopes, accelerometers and EMG.")
  boolean tremor;

  @Option(
      names = "--remove",
      paramLabel = "harmonics|heartbeat",
      split = ",",
      description =
          "Also filter these out of EMG: the multiples of the mains frequency, or the heartbeat.")
  Set<Removal> removals = EnumSet.noneOf(Removal.class);

  public boolean areGiven() {
    return named != null
        || !removals.isEmpty()
        || !overrides().equals(Map.of("modalities", Map.of()));
  }

  public Recipe recipe(StudyHome home) throws InputException {
    Map<String, Object> overrides = overrides();
    Recipe flagsAlone;
    try {
      flagsAlone = Recipe.of(null, overrides);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), e.getMessage(), e);
    }
    Recipe recipe =
        named == null && template == null
            ? flagsAlone
            : home.recipe(named == null ? "default" : named, overrides);
    for (Removal removal : Removal.values()) {
      recipe = removals.contains(removal) ? removal.from(recipe) : recipe;
    }
    return recipe;
  }

  /** The flags as the tree of a recipe. */
  private Map<String, Object> overrides() {
    Map<String, Object> top = new HashMap<>();
    Map<String, Map<String, Object>> modalities = new HashMap<>();
    top.put("modalities", modalities);
    if (tremor) {
      top.put("tremor", true);
    }
    Optional.ofNullable(mains).ifPresent(value -> top.put("mains", value));
    Optional.ofNullable(correction).ifPresent(value -> top.put("correction", value));
    Optional.ofNullable(correctionLabels).ifPresent(value -> top.put("correction-labels", value));
    Optional.ofNullable(template).ifPresent(value -> top.put("template", value));
    Map.of("window", windows, "step", steps, "features", features, "filters", filters)
        .forEach(
            (key, values) -> {
              for (String value : values) {
                int equals = value.indexOf('=');
                Map<String, Object> level =
                    equals < 0
                        ? top
                        : modalities.computeIfAbsent(
                            value.substring(0, equals), modality -> new HashMap<>());
                if (level.put(key, value.substring(equals + 1)) != null) {
                  throw new ParameterException(
                      command.commandLine(),
                      "Invalid --" + key + " " + value + ": it is given twice");
                }
              }
            });
    return top;
  }
}
