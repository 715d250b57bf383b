package io.myolake.training;

import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Example;
import io.myolake.training.internal.Recorrection;
import io.myolake.training.internal.Recorrection.Labels;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Scores plain, label-free and calibrated features on the same windows. The stored corrected values
 * may rest on the very labels that are tested, so each fold's are worked out again without them.
 */
final class Evaluation {
  /** A session whose score falls by more is named. */
  private static final double HARM = 0.05;

  private final Dataset dataset;
  private final LearningTask task;
  private final List<Example> examples;
  private final @Nullable Recorrection recorrection;
  private final boolean corrects;

  /** For each subject's session, its plain, label-free and calibrated scores in each fold. */
  private final Map<List<String>, List<List<@Nullable Double>>> bySession = new LinkedHashMap<>();

  /** The windows' values in one mode, by the stored windows. Those that it lacks keep theirs. */
  private record Values(Map<Example, Example> replaced) {
    List<Example> of(List<Example> stored) {
      return stored.stream().map(example -> replaced.getOrDefault(example, example)).toList();
    }
  }

  /** A model of one kind of values. */
  private record Fitted(LearningTask task, Values values, Model model) {
    @Nullable Double score(List<Example> stored) {
      return Score.of(model, task, values.of(stored)).value();
    }
  }

  /**
   * A fold, and its score with the labels of each tested session's first round, which no score
   * includes.
   */
  record Scored(Across.Fold fold, @Nullable Double calibrated) {}

  /** Without a recorrection, corrected features get no score unless they equal the plain ones. */
  Evaluation(
      Dataset dataset,
      LearningTask task,
      List<Example> examples,
      @Nullable Recorrection recorrection) {
    this.dataset = dataset;
    this.task = task;
    this.examples = examples;
    this.recorrection = recorrection;
    corrects =
        examples.stream().anyMatch(example -> !Arrays.equals(example.plain(), example.corrected()));
  }

  /** Call it once. Folds with nothing to learn from or to test are left out. */
  List<Scored> across(Across across, Function<Example, LocalDate> days, Consumer<String> warnings)
      throws IOException {

    List<Across.Cut> cuts = across.cuts(task, examples, days);
    List<Scored> folds = new ArrayList<>();
    for (List<Across.Cut> group :
        across.sharesTraining() && !cuts.isEmpty()
            ? List.of(cuts)
            : cuts.stream().map(List::of).toList()) {
      folds.addAll(folds(across, group));
    }
    if (across != Across.CHANNELS) {
      bySession.forEach((session, scores) -> nameLoss(across, session, scores, warnings));
    }
    return folds;
  }

  private List<Scored> folds(Across across, List<Across.Cut> cuts) throws IOException {
    List<Example> tested =
        examples.stream()
            .filter(example -> cuts.stream().anyMatch(cut -> cut.tests().test(example)))
            .toList();
    List<Example> train =
        Across.apart(examples.stream().filter(cuts.get(0).trains()).toList(), tested);
    if (tested.isEmpty() || task.obstacle(train).isPresent()) {
      return List.of();
    }

    Set<Example> calibration =
        corrects && recorrection != null ? FirstRound.of(tested, train) : Set.of();
    Set<Example> trained = Set.copyOf(train);
    Predicate<Example> isTested = Set.copyOf(tested)::contains;
    String stranger = across == Across.SUBJECTS ? cuts.get(0).name() : null;
    List<Values> modes = new ArrayList<>();
    if (corrects && recorrection != null) {
      modes.add(
          values(
              recorrection,
              new Recorrection.Withholding(
                  isTested, trained::contains, Labels.LABEL_FREE, stranger)));
      modes.add(
          values(
              recorrection,
              new Recorrection.Withholding(
                  isTested,
                  example -> trained.contains(example) || calibration.contains(example),
                  Labels.ALL,
                  stranger)));
    }
    List<Example> scored =
        Across.apart(
            tested.stream().filter(example -> !calibration.contains(example)).toList(),
            List.copyOf(calibration));
    List<Scored> folds = new ArrayList<>();
    List<Fitted> models = List.of();
    int[] used = new int[0];
    for (Across.Cut cut : cuts) {
      List<Example> test = scored.stream().filter(cut.tests()).toList();
      if (!test.isEmpty()) {
        if (models.isEmpty() || !Arrays.equals(used, cut.used())) {
          used = cut.used();
          models = fit(train, used, modes);
        }
        List<@Nullable Double> scores = scores(models, test);
        while (scores.size() < 3) {
          scores.add(corrects ? null : scores.get(0));
        }
        folds.add(
            new Scored(
                new Across.Fold(
                    across, cut.name(), cut.number(), test.size(), scores.get(0), scores.get(1)),
                scores.get(2)));
      }
    }
    return folds;
  }

  private Values values(Recorrection source, Recorrection.Withholding withholding)
      throws IOException {
    List<Example> anew = source.of(dataset, examples, withholding);
    Map<Example, Example> replaced = new HashMap<>();
    for (int i = 0; i < examples.size(); i++) {
      replaced.put(examples.get(i), anew.get(i));
    }
    return new Values(replaced);
  }

  /** The model of the plain values, and then that of each mode. */
  private List<Fitted> fit(List<Example> train, int[] used, List<Values> modes) throws IOException {
    List<Fitted> models = new ArrayList<>();
    models.add(
        new Fitted(task.plain(), new Values(Map.of()), Model.fit(task.plain(), train, used)));
    for (Values values : modes) {
      LearningTask own = task.withCorrection();
      models.add(new Fitted(own, values, Model.fit(own, values.of(train), used)));
    }
    return models;
  }

  /** Each model's score. It also notes those of each session. */
  private List<@Nullable Double> scores(List<Fitted> models, List<Example> test) {
    Map<List<String>, List<Example>> sessions =
        test.stream()
            .collect(
                Collectors.groupingBy(
                    example -> List.of(example.subject(), example.session()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<@Nullable Double> whole = each(models, test);
    sessions.forEach(
        (session, its) ->
            bySession
                .computeIfAbsent(session, key -> new ArrayList<>())
                .add(sessions.size() == 1 ? new ArrayList<>(whole) : each(models, its)));
    return whole;
  }

  private static List<@Nullable Double> each(List<Fitted> models, List<Example> test) {
    List<@Nullable Double> scores = new ArrayList<>();
    models.forEach(model -> scores.add(model.score(test)));
    return scores;
  }

  private void nameLoss(
      Across across,
      List<String> session,
      List<List<@Nullable Double>> folds,
      Consumer<String> warnings) {
    Double plain = mean(folds, 0);
    List<String> losses = new ArrayList<>();
    for (int mode = 1; plain != null && mode < folds.get(0).size(); mode++) {
      Double corrected = mean(folds, mode);
      if (corrected != null && corrected < plain - HARM) {
        losses.add(figure(corrected) + (mode == 1 ? " label-free" : " calibrated"));
      }
    }
    if (plain != null && !losses.isEmpty()) {
      warnings.accept(
          "Across %s, session %s of %s loses more than 5 points by correction: from %s plain to %s"
              .formatted(
                  across,
                  session.get(1),
                  session.get(0),
                  figure(plain),
                  String.join(" and ", losses)));
    }
  }

  private static @Nullable Double mean(List<List<@Nullable Double>> folds, int mode) {
    List<@Nullable Double> scores = new ArrayList<>();
    folds.forEach(fold -> scores.add(fold.get(mode)));
    return Score.mean(scores);
  }

  private String figure(double score) {
    return task.targets().isEmpty()
        ? String.format(Locale.ROOT, "%.1f %%", 100 * score)
        : String.format(Locale.ROOT, "R² %.3f", score);
  }
}
