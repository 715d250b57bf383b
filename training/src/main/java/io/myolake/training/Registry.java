package io.myolake.training;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Example;
import io.myolake.lakehouse.internal.MethodVersions;
import io.myolake.lakehouse.internal.study.LocalDays;
import io.myolake.lakehouse.write.Change;
import io.myolake.training.Version.Line;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/**
 * The models of a lake, and which are promoted, as they were when it was opened and with its own
 * changes.
 */
public final class Registry {
  private static final String PROMOTE = "promote";

  private static final String SHADOW = "shadow";

  private final Lake lake;
  private final Map<String, Version> versions = new LinkedHashMap<>();

  /**
   * For each line, the ids of the promoted models that have not been rolled back, the latest first.
   */
  private final Map<Line, Deque<String>> promotions = new HashMap<>();

  private final Map<Line, String> shadows = new HashMap<>();

  /** The ids of all that have ever predicted. */
  private final Set<String> used = new HashSet<>();

  private final Map<Line, Integer> decisions = new HashMap<>();

  private final Map<String, Values> values = new HashMap<>();

  /**
   * What is known of the corrected values that a version was trained and scored on.
   *
   * @param labelsWithheld whether correction is known to have had none of the test labels
   */
  record Values(int methodVersion, boolean labelsWithheld) {}

  public Registry(Lake lake) throws IOException {
    this.lake = lake;
    // Promotions first, so that each names a model that is known.
    for (TableRow row :
        lake.rows(LakeTable.PROMOTIONS).stream()
            .sorted(
                Comparator.<TableRow>comparingInt(each -> each.integer("number"))
                    .thenComparing(each -> each.time("time")))
            .toList()) {
      note(Line.of(row), row.text("action"), row.optional("model", String.class));
    }
    List<TableRow> models = lake.rows(LakeTable.MODELS);
    models.forEach(
        row ->
            values.put(
                row.text("model"),
                new Values(
                    MethodVersions.of(row),
                    Boolean.TRUE.equals(row.optional("labels_withheld", Boolean.class)))));
    models.stream()
        .map(Version::of)
        .sorted(
            Comparator.<Version, String>comparing(version -> version.line().name())
                .thenComparing(version -> version.line().study())
                .thenComparing(version -> Objects.toString(version.line().subject(), ""))
                .thenComparingInt(Version::number))
        .forEach(version -> versions.put(version.model(), version));
  }

  private void note(Line line, String action, @Nullable String model) {
    decisions.merge(line, 1, Integer::sum);
    Optional.ofNullable(model).ifPresent(used::add);
    if (action.equals(SHADOW)) {
      shadows.compute(line, (key, before) -> model);
      return;
    }
    shadows.remove(line, model);
    Deque<String> stack = promotions.computeIfAbsent(line, key -> new ArrayDeque<>());
    if (action.equals(PROMOTE)) {
      stack.push(requireNonNull(model));
    } else {
      do {
        stack.poll();
      } while (!stack.isEmpty() && !stack.peek().equals(model));
    }
  }

  /** All, by name, subject and number. */
  public List<Version> versions() {
    return List.copyOf(versions.values());
  }

  /** The version of correction's method whose values one was trained on. */
  public int methodVersion(Version version) {
    return requireNonNull(values.get(version.model())).methodVersion;
  }

  /** Whether one's score may be too high, since correction may have had the test labels. */
  public boolean mayBeFlattered(Version version) {
    return version.corrected()
        && version.score().value() != null
        && !requireNonNull(values.get(version.model())).labelsWithheld;
  }

  /** From the id of each model to its folds' calibrated scores, as far as they have one. */
  public Map<String, Map<Across.Fold, Double>> calibratedScores() throws IOException {
    Map<String, Map<Across.Fold, Double>> scores = new HashMap<>();
    for (TableRow row : lake.rows(LakeTable.EVALUATIONS)) {
      Double calibrated = row.optional("calibrated", Double.class);
      if (calibrated != null) {
        scores
            .computeIfAbsent(row.text("model"), model -> new HashMap<>())
            .put(
                new Across.Fold(
                    Across.valueOf(row.text("across").toUpperCase(Locale.ROOT)),
                    row.text("fold"),
                    row.integer("number"),
                    row.integer("windows"),
                    row.optional("plain", Double.class),
                    row.optional("corrected", Double.class)),
                calibrated);
      }
    }
    return scores;
  }

  /** A line's version with the highest number. */
  public Optional<Version> latest(Line line) {
    return versions.values().stream()
        .filter(version -> version.line().equals(line))
        .max(Comparator.comparingInt(Version::number));
  }

  /** The version that predicts. */
  public Optional<Version> promoted(Line line) {
    return Optional.ofNullable(promotions.get(line)).map(Deque::peek).map(versions::get);
  }

  /** Whether this version predicts. */
  public boolean isPromoted(Version version) {
    return promoted(version.line()).filter(own -> own.model().equals(version.model())).isPresent();
  }

  /** Makes a version predict, within a checkpoint of the live job. */
  public void promote(Version version, String reason) throws IOException {
    if (!isPromoted(version)) {
      decide(version.line(), PROMOTE, version.model(), reason);
    }
  }

  /** The version that predicts beside the promoted one, into the table alone. */
  public Optional<Version> shadow(Line line) {
    return Optional.ofNullable(shadows.get(line)).map(versions::get);
  }

  /** Makes a version its line's shadow, or for null ends that. */
  public void shadow(Line line, @Nullable Version version) throws IOException {
    if (version != null && isPromoted(version)) {
      throw new IOException(
          "Cannot make version " + version.number() + " of " + line + " a shadow: it is promoted");
    }
    decide(
        line,
        SHADOW,
        version == null ? null : version.model(),
        version == null ? "model rollback --shadow" : "model promote --shadow");
  }

  /** Whether a version has ever been promoted, or a shadow. */
  public boolean hasPredicted(Version version) {
    return used.contains(version.model());
  }

  /** Undoes a line's last promotion. Its version before that predicts again, or none. */
  public void rollBack(Line line) throws IOException {
    Version current =
        promoted(line)
            .orElseThrow(
                () ->
                    new IOException("Cannot roll " + line + " back: no version of it is promoted"));
    decide(
        line,
        "rollback",
        requireNonNull(promotions.get(line)).stream()
            .skip(1)
            .filter(versions::containsKey)
            .findFirst()
            .orElse(null),
        "from version " + current.number());
  }

  private void decide(Line line, String action, @Nullable String model, String reason)
      throws IOException {
    new Change(lake, LakeTable.PROMOTIONS)
        .row(line.study(), line.subject())
        .with("name", line.name())
        .with("number", decisions.getOrDefault(line, 0) + 1)
        .with("time", Instant.now())
        .with("action", action)
        .with("model", model)
        .with("reason", reason)
        .add()
        .commit();
    note(line, action, model);
  }

  /** Stores a version, whose own row comes last. */
  void add(Version version, Model model, Values own, List<Evaluation.Scored> folds)
      throws IOException {
    Line line = version.line();
    new Change(lake, LakeTable.MODEL_FILES)
        .row(line.study(), line.subject())
        .with("model", version.model())
        .with("parameters", model.toBytes())
        .add()
        .commit();
    Change evaluations = new Change(lake, LakeTable.EVALUATIONS);
    for (Evaluation.Scored scored : folds) {
      Across.Fold fold = scored.fold();
      evaluations
          .row(line.study(), fold.across() == Across.SUBJECTS ? fold.name() : line.subject())
          .with("model", version.model())
          .with("across", fold.across().toString())
          .with("fold", fold.name())
          .with("number", fold.number())
          .with("windows", fold.windows())
          .with("plain", fold.plain())
          .with("corrected", fold.corrected())
          .with("calibrated", scored.calibrated())
          .with("labels_withheld", true)
          .add();
    }
    evaluations.commit();
    Change models = new Change(lake, LakeTable.MODELS);
    version.addTo(models, own);
    models.commit();
    values.put(version.model(), own);
    versions.put(version.model(), version);
  }

  /** Reads a version's parameters. */
  public Model load(Version version) throws IOException {
    return Model.of(
        lake.rows(LakeTable.MODEL_FILES, Expressions.equal("model", version.model())).stream()
            .findFirst()
            .orElseThrow(
                () ->
                    new IOException(
                        "Cannot read version "
                            + version.number()
                            + " of "
                            + version.line()
                            + ": its row in model_files is gone"))
            .bytes("parameters"));
  }

  Function<Example, LocalDate> days(Dataset dataset, List<Example> examples) throws IOException {
    return LocalDays.of(lake, dataset.study(), examples);
  }

  /** That of correction, among a dataset's windows. */
  int methodVersion(Dataset dataset) throws IOException {
    return dataset.methodVersion(lake);
  }

  /** Removes a version that is not promoted. Upkeep then frees its files. */
  public void delete(Version version) throws IOException {
    if (shadow(version.line()).filter(version::equals).isPresent()) {
      shadow(version.line(), null);
    }
    if (isPromoted(version)) {
      throw new IOException(
          "Cannot delete version "
              + version.number()
              + " of "
              + version.line()
              + ": it is promoted. Promote another, or roll it back");
    }
    for (LakeTable table :
        List.of(LakeTable.MODEL_FILES, LakeTable.EVALUATIONS, LakeTable.MODELS)) {
      new Change(lake, table)
          .drop(
              Expressions.equal("model", version.model()),
              List.of("model"),
              row -> row.text("model").equals(version.model()))
          .commit();
    }
    versions.remove(version.model());
  }
}
