package io.myolake.signal.recipe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myolake.settings.Arguments;
import io.myolake.settings.Parameter;
import io.myolake.settings.Setting;
import io.myolake.settings.Yaml;
import io.myolake.signal.contraction.Detection;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.filter.Mains;
import io.myolake.signal.gait.Rule;
import io.myolake.signal.quality.Inspector;
import io.myolake.signal.tracking.Tracker;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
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

  /** The recipes that are built in. */
  public static final List<String> NAMES = List.of("benatti", "frund", "ngo");

  static final int VERSION = 1;
  private static final List<String> PROCESSING_KEYS =
      List.of("window", "step", Keys.FILTERS, Keys.FEATURES);

  private final Mains mains;
  private final CorrectionMode correction;
  private final String correctionLabels;
  private final String template;
  private final boolean tremor;
  private final Map<String, Arguments> sections = new LinkedHashMap<>();
  private final Map<String, Processing> modalities = new LinkedHashMap<>();
  private final String json;
  private final String id;

  /** Reads the keys that {@link Keys#bySection} gives, or others in their place. */
  Recipe(Setting file, Setting flags, Map<String, List<Parameter<?>>> keys) {
    List<Parameter<?>> top = requireNonNull(keys.get(""));
    List<String> known =
        Stream.of(
                List.of(Keys.VERSION),
                PROCESSING_KEYS,
                top.stream().map(Parameter::name).toList(),
                keys.keySet(),
                List.of(Keys.MODALITIES))
            .flatMap(Collection::stream)
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    for (Setting settings : List.of(file, flags)) {
      settings.entries("recipe key", known);
      settings
          .get(Keys.MODALITIES)
          .entries("modality", MODALITIES)
          .values()
          .forEach(own -> own.entries("recipe key", PROCESSING_KEYS));
    }
    file.get(Keys.VERSION).checkVersion("recipes", VERSION);
    mains = read(Keys.MAINS, file, flags);
    correction = read(Keys.CORRECTION, file, flags);
    correctionLabels = read(Keys.CORRECTION_LABELS, file, flags);
    template = read(Keys.TEMPLATE, file, flags);
    tremor = read(Keys.TREMOR, file, flags);
    Map<String, Object> values = new LinkedHashMap<>();
    for (Parameter<?> key : top) {
      if (!PROCESSING_KEYS.contains(key.name())) {
        Optional<?> value = key.read(flags.get(key.name()).or(file.get(key.name())));
        values.put(key.name(), value.isPresent() ? value.get() : Parameter.AUTO);
      }
    }
    keys.forEach(
        (name, own) -> {
          if (!name.isEmpty()) {
            Arguments section = new Arguments(own, file.get(name));
            sections.put(name, section);
            values.put(name, RecipeText.entries(name, own, section.tree()));
          }
        });
    for (String modality : MODALITIES) {
      if (Stream.of(file, flags)
              .anyMatch(settings -> settings.get(Keys.MODALITIES).get(modality).isSet())
          || ModalityDefaults.of(modality).isSet()) {
        modalities.put(modality, read(modality, file, flags));
      }
    }
    json = Yaml.json(tree(RecipeText.entries("", top, values)));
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
   * Reads a recipe, with a tree of {@code overrides} that win even over a modality's own settings.
   */
  public static Recipe of(@Nullable Object settings, Map<String, ?> overrides) {
    return new Recipe(Setting.of(settings), Setting.of(overrides), Keys.bySection());
  }

  /** Reads YAML, such as the text of {@link #toString} or {@link #builtIn}. */
  public static Recipe parse(String yaml) {
    return of(Yaml.parse(yaml));
  }

  /** The YAML of one of the {@link #NAMES}. It opens with comments that say what it is. */
  public static String builtIn(String name) {
    return Yaml.packaged(
        Recipe.class, Setting.of(name).choice("recipe", NAMES.toArray(new String[0])));
  }

  private static <T> T read(Parameter<T> key, Setting file, Setting flags) {
    return key.read(flags.get(key.name()).or(file.get(key.name()))).orElseThrow();
  }

  private static Processing read(String modality, Setting file, Setting flags) {
    Setting usual = ModalityDefaults.of(modality);
    Function<String, Setting> settings =
        key -> {
          boolean inherits =
              !ModalityDefaults.isContext(modality)
                  || !(key.equals(Keys.FILTERS) || key.equals(Keys.FEATURES));
          Setting chosen =
              Stream.of(flags, file)
                  .flatMap(
                      tree ->
                          Stream.of(tree.get(Keys.MODALITIES).get(modality), tree)
                              .limit(inherits ? 2 : 1))
                  .map(level -> level.get(key))
                  .filter(Setting::isSet)
                  .findFirst()
                  .orElse(usual.get(key));
          return chosen.is("default") ? usual.get(key) : chosen;
        };
    return new Processing(
        Keys.WINDOW.read(settings.apply("window")).orElseThrow(),
        Keys.STEP.read(settings.apply("step")).orElseThrow(),
        RecipeLists.filters(settings.apply(Keys.FILTERS)),
        RecipeLists.features(settings.apply(Keys.FEATURES)));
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

  /** Which labels correction may use outside the reference session, as the key spells it. */
  public String correctionLabels() {
    return correctionLabels;
  }

  /** The template to which all subjects are corrected, as the key spells it; else none. */
  public String template() {
    return template;
  }

  /** Whether tremor is measured. */
  public boolean tremor() {
    return tremor;
  }

  /** This recipe with other values for some keys. */
  public Recipe with(Map<String, ?> overrides) {
    return of(Yaml.parse(json), overrides);
  }

  /** The values of {@link Detection#KEYS}. */
  public Arguments contractions() {
    return section(Keys.CONTRACTIONS);
  }

  /** The values of {@link Inspector#KEYS}. */
  public Arguments quality() {
    return section(Keys.QUALITY);
  }

  /** The values of {@link Rule#KEYS}. */
  public Arguments gait() {
    return section(Keys.GAIT);
  }

  /** The values of {@link Tracker#KEYS}. */
  public Arguments tracking() {
    return section(Keys.TRACKING);
  }

  Arguments section(String name) {
    return requireNonNull(sections.get(name));
  }

  /** What is done to a modality; empty if its samples are only stored. */
  public Optional<Processing> processing(String modality) {
    return Optional.ofNullable(modalities.get(modality))
        .filter(processing -> !processing.features().isEmpty());
  }

  /** The features of all modalities. */
  public Set<Feature> features() {
    Set<Feature> features = EnumSet.noneOf(Feature.class);
    modalities
        .values()
        .forEach(processing -> processing.features().forEach(spec -> features.add(spec.feature())));
    return features;
  }

  /** Every setting as YAML, with comments that explain them. It reads as the same recipe. */
  public String explained() {
    return RecipeExplanation.of(this, modalities);
  }

  /**
   * The settings as JSON, which is also YAML and reads as the same recipe. It is the same text in
   * every release, so a key that came after the first is left out where it has its default.
   */
  @Override
  public String toString() {
    return json;
  }

  private Map<String, Object> tree(Map<String, Object> settings) {
    Map<String, Object> byModality = new LinkedHashMap<>();
    modalities.forEach((modality, processing) -> byModality.put(modality, processing.tree()));
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put(Keys.VERSION, VERSION);
    tree.putAll(settings);
    tree.put(Keys.MODALITIES, byModality);
    return tree;
  }

  private static byte[] sha256(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }
}
