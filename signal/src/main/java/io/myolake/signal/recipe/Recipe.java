package io.myolake.signal.recipe;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.signal.feature.Feature;
import io.myolake.signal.filter.Mains;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All processing settings. Recipes that do the same have the same {@link #id}. */
public final class Recipe {
  /** The modalities that a recipe may name. */
  public static final List<String> MODALITIES =
      List.of(
          "emg",
          "emg-envelope",
          "fmg",
          "mmg",
          "eim",
          "accel",
          "gyro",
          "orientation",
          "pressure",
          "temperature",
          "foot-force",
          "phase",
          "other");

  private static final int VERSION = 1;
  private static final List<String> PROCESSING_KEYS =
      List.of("window", "step", "filters", "features");
  private static final List<String> KEYS =
      List.of(
          "version", "window", "step", "filters", "features", "mains", "correction", "modalities");

  private static final Duration WINDOW = Duration.ofMillis(200);
  private static final Duration STEP = Duration.ofMillis(50);
  private static final Processing STORE_ONLY = new Processing(WINDOW, STEP, List.of(), List.of());
  private static final Map<String, Processing> DEFAULTS =
      Map.of(
          "emg",
          new Processing(
              WINDOW,
              STEP,
              FilterSettings.EMG,
              List.of(
                  Feature.MAV,
                  Feature.RMS,
                  Feature.WL,
                  Feature.ZC,
                  Feature.SSC,
                  Feature.MNF,
                  Feature.MDF)),
          // An envelope is already rectified and smoothed: a high-pass would erase it.
          "emg-envelope",
          new Processing(WINDOW, STEP, List.of(), List.of(Feature.MAV, Feature.RMS, Feature.WL)));

  private final Mains mains;
  private final CorrectionMode correction;
  private final Map<String, Processing> modalities = new LinkedHashMap<>();
  private final String json;
  private final String id;

  private Recipe(Setting file, Setting flags) {
    file.entries("recipe key", KEYS);
    flags.entries("recipe key", KEYS);
    if (file.get("version").isSet() && file.get("version").whole(1, Integer.MAX_VALUE) > VERSION) {
      throw file.get("version").invalid("this Myolake reads recipes up to version " + VERSION);
    }
    Setting grid = flags.get("mains").or(file.get("mains"));
    mains = grid.isSet() ? grid.choice("mains", Mains.values()) : Mains.AUTO;
    Setting corrected = flags.get("correction").or(file.get("correction"));
    correction =
        corrected.isSet()
            ? corrected.choice("correction", CorrectionMode.values())
            : CorrectionMode.AUTO;
    Map<String, Setting> named = file.get("modalities").entries("modality", MODALITIES);
    for (String modality : MODALITIES) {
      if (DEFAULTS.containsKey(modality) || named.containsKey(modality)) {
        Setting own = file.get("modalities").get(modality);
        own.entries("recipe key", PROCESSING_KEYS);
        Processing processing =
            read(
                key -> flags.get(key).or(own.get(key)).or(file.get(key)),
                DEFAULTS.getOrDefault(modality, STORE_ONLY));
        modalities.put(modality, processing);
      }
    }
    json = toJson();
    id = HexFormat.of().formatHex(sha256(json), 0, 6);
  }

  /** The recipe with no settings. */
  public static Recipe defaults() {
    return of(Map.of());
  }

  /**
   * Reads a recipe from a tree of maps, lists, texts and numbers, as YAML gives it.
   *
   * @throws IllegalArgumentException naming the setting that is unknown or invalid
   */
  public static Recipe of(@Nullable Object settings) {
    return of(settings, Map.of());
  }

  /**
   * Reads a recipe, with top-level {@code overrides} that win even over a modality's own settings.
   */
  public static Recipe of(@Nullable Object settings, Map<String, String> overrides) {
    return new Recipe(new Setting("", settings), new Setting("", overrides));
  }

  private static Processing read(Function<String, Setting> settings, Processing defaults) {
    Setting window = settings.apply("window");
    Setting step = settings.apply("step");
    Setting features = settings.apply("features");
    return new Processing(
        window.isSet() ? window.length() : defaults.window(),
        step.isSet() ? step.length() : defaults.step(),
        FilterSettings.read(settings.apply("filters"), defaults.filters()),
        features.isSet()
            ? features.items().stream()
                .map(item -> item.choice("feature", Feature.values()))
                .toList()
            : defaults.features());
  }

  /** A hash of the settings. */
  public String id() {
    return id;
  }

  /** The frequency that notch filters remove. */
  public Mains mains() {
    return mains;
  }

  /** Whether features are to be corrected. */
  public CorrectionMode correction() {
    return correction;
  }

  /** What is done to a modality; empty if its samples are only stored. */
  public Optional<Processing> processing(String modality) {
    return Optional.ofNullable(modalities.get(modality))
        .filter(processing -> !processing.features().isEmpty());
  }

  /** The features of all modalities. */
  public Set<Feature> features() {
    Set<Feature> features = EnumSet.noneOf(Feature.class);
    modalities.values().forEach(processing -> features.addAll(processing.features()));
    return features;
  }

  /** Every setting, defaults included, as JSON. That is also YAML, and reads as the same recipe. */
  @Override
  public String toString() {
    return json;
  }

  private String toJson() {
    StringJoiner all = new StringJoiner(", ", "{", "}");
    modalities.forEach((modality, processing) -> all.add("\"" + modality + "\": " + processing));
    return "{\"version\": %s, \"mains\": \"%s\", \"correction\": \"%s\", \"modalities\": %s}"
        .formatted(VERSION, mains, correction, all);
  }

  private static byte[] sha256(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }
}
