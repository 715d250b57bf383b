package io.myolake.cli.output;

import io.myolake.lakehouse.sql.Query;
import io.myolake.training.Across;
import io.myolake.training.Score;
import io.myolake.training.Trainer;
import io.myolake.training.Version;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Shows what training has given: scores, the confusion of classes, and evaluations. */
public final class TrainingReport {
  private final Writer out;
  private final List<Trainer.Result> results;
  private final boolean classes;

  /** The folds of all results that have a calibrated score, each as itself and not as its value. */
  private final IdentityHashMap<Across.Fold, Double> calibrated = new IdentityHashMap<>();

  /** The results are of one kind of model, and there are some. */
  public TrainingReport(Writer out, List<Trainer.Result> results) {
    this.out = out;
    this.results = results;
    classes = !results.get(0).version().settings().kind().regresses();
  }

  /** Also shows the calibrated scores that {@code Models.calibratedScores} gives. */
  public TrainingReport withCalibrated(Map<String, Map<Across.Fold, Double>> scores) {
    for (Trainer.Result result : results) {
      Map<Across.Fold, Double> own = scores.getOrDefault(result.version().model(), Map.of());
      result.folds().stream()
          .filter(own::containsKey)
          .forEach(fold -> calibrated.put(fold, own.get(fold)));
    }
    return this;
  }

  /** A score as people read it: per cent for a classifier, and R² for a regression. */
  public static @Nullable BigDecimal figure(Version version, @Nullable Double score) {
    boolean percent = !version.settings().kind().regresses();
    return score == null || !Double.isFinite(score)
        ? null
        : BigDecimal.valueOf(percent ? 100 * score : score)
            .setScale(percent ? 1 : 3, RoundingMode.HALF_UP);
  }

  private @Nullable BigDecimal figure(@Nullable Double score) {
    return figure(results.get(0).version(), score);
  }

  /** Writes it. */
  public void write() throws IOException {
    Query.Sink table =
        begin(
            "",
            "subject",
            "version",
            "model",
            "train",
            "test",
            "support_vectors",
            classes ? "balanced_accuracy" : "r2");
    for (Trainer.Result result : results) {
      Version version = result.version();
      table.row(
          Arrays.asList(
              Objects.toString(version.line().subject(), "(pooled)"),
              version.number(),
              version.model(),
              version.trainWindows(),
              version.score().windows(),
              Objects.requireNonNullElse(version.supportVectors(), ""),
              figure(version.score().value())));
    }
    if (results.size() > 1) {
      table.row(
          Arrays.asList(
              "(mean)",
              "",
              "",
              "",
              "",
              "",
              figure(mean(result -> result.version().score().value()))));
    }
    table.end();
    if (classes) {
      confusion();
    } else {
      targets();
    }
    for (Across across : Across.values()) {
      evaluation(across);
    }
  }

  private @Nullable Double mean(Function<Trainer.Result, @Nullable Double> score) {
    List<@Nullable Double> scores = new ArrayList<>();
    results.forEach(result -> scores.add(score.apply(result)));
    return Score.mean(scores);
  }

  private Query.Sink begin(String title, String... columns) throws IOException {
    out.write(title.isEmpty() ? "" : "\n" + title + "\n");
    Query.Sink table = ResultFormat.TABLE.to(out);
    table.columns(List.of(columns));
    return table;
  }

  private void confusion() throws IOException {
    Map<List<String>, Integer> counts = new HashMap<>();
    Set<String> names = new TreeSet<>();
    for (Trainer.Result result : results) {
      Score score = result.version().score();
      int size = score.classes().size();
      names.addAll(score.classes());
      for (int i = 0; i < score.confusion().size(); i++) {
        counts.merge(
            List.of(score.classes().get(i / size), score.classes().get(i % size)),
            score.confusion().get(i),
            Integer::sum);
      }
    }
    if (!names.isEmpty()) {
      Query.Sink table =
          begin(
              "Test windows of each label, by the class that they were given",
              Stream.concat(Stream.of("label"), names.stream()).toArray(String[]::new));
      for (String label : names) {
        List<@Nullable Object> row = new ArrayList<>(List.of(label));
        names.forEach(given -> row.add(counts.getOrDefault(List.of(label, given), 0)));
        table.row(row);
      }
      table.end();
    }
  }

  private void targets() throws IOException {
    List<String> names =
        results.stream()
            .flatMap(result -> result.version().score().details().keySet().stream())
            .filter(key -> key.startsWith("rmse:"))
            .map(key -> key.substring("rmse:".length()))
            .distinct()
            .toList();
    if (!names.isEmpty()) {
      Query.Sink table = begin("Each target", "target", "r2", "rmse");
      for (String name : names) {
        Double error = mean(result -> result.version().score().details().get("rmse:" + name));
        table.row(
            Arrays.asList(
                name,
                figure(mean(result -> result.version().score().details().get("r2:" + name))),
                error == null ? null : error.floatValue()));
      }
      table.end();
    }
  }

  private void evaluation(Across across) throws IOException {
    Map<String, List<Across.Fold>> folds =
        results.stream()
            .flatMap(result -> result.folds().stream())
            .filter(fold -> fold.across() == across)
            .sorted(Comparator.comparingInt(Across.Fold::number))
            .collect(
                Collectors.groupingBy(
                    fold ->
                        across == Across.CHANNELS && results.size() > 1
                            ? String.valueOf(fold.number())
                            : fold.name(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    if (folds.isEmpty()) {
      return;
    }
    Query.Sink table =
        begin(
            "Across " + across,
            across == Across.CHANNELS
                ? "channels"
                : across == Across.POSITIONS ? "trained_on" : "tested_on",
            "windows",
            "plain",
            "label_free",
            "calibrated");
    if (across != Across.CHANNELS && folds.size() > 1) {
      folds.put(" (mean)", folds.values().stream().flatMap(List::stream).toList());
    }
    for (Map.Entry<String, List<Across.Fold>> fold : folds.entrySet()) {
      List<Across.Fold> own = fold.getValue();
      table.row(
          Arrays.asList(
              fold.getKey().strip(),
              own.stream().mapToLong(Across.Fold::windows).sum(),
              figure(Score.mean(own.stream().map(Across.Fold::plain).toList())),
              figure(Score.mean(own.stream().map(Across.Fold::corrected).toList())),
              figure(Score.mean(own.stream().map(calibrated::get).toList()))));
    }
    table.end();
  }
}
