package io.myolake.cli.internal.analysis;

import io.myolake.runtime.TrainAction;
import io.myolake.training.Across;
import io.myolake.training.Trainer;
import io.myolake.training.Version;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What training has given, as a tree of maps and lists. Scores are shares or R², and not per cent.
 */
final class TrainingJson {
  private TrainingJson() {}

  static Map<String, Object> of(
      TrainAction.Result done, boolean promoted, Map<String, Map<Across.Fold, Double>> calibrated) {
    List<Map<String, @Nullable Object>> models = new ArrayList<>();
    for (Trainer.Result result : done.trained()) {
      Version version = result.version();
      Map<String, @Nullable Object> model = new LinkedHashMap<>();
      model.put("name", version.line().name());
      model.put("study", version.line().study());
      model.put("subject", version.line().subject());
      model.put("version", version.number());
      model.put("model", version.model());
      model.put("kind", version.settings().kind().toString());
      model.put("dataset", version.dataset());
      model.put("recipe", version.recipe());
      model.put("train_windows", version.trainWindows());
      model.put("test_windows", version.score().windows());
      model.put("score", version.score().value());
      model.put("details", new TreeMap<>(version.score().details()));
      model.put("classes", version.score().classes());
      model.put("confusion", version.score().confusion());
      model.put("near_chance", version.isNearChance());
      model.put("promoted", promoted);
      model.put(
          "evaluations",
          result.folds().stream()
              .map(fold -> fold(fold, calibrated.getOrDefault(version.model(), Map.of()).get(fold)))
              .toList());
      models.add(model);
    }
    return new TreeMap<>(Map.of("models", models, "failed", done.failed()));
  }

  private static Map<String, @Nullable Object> fold(Across.Fold fold, @Nullable Double calibrated) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    row.put("across", fold.across().toString());
    row.put("fold", fold.name());
    row.put("windows", fold.windows());
    row.put("plain", fold.plain());
    row.put("label_free", fold.corrected());
    row.put("calibrated", calibrated);
    return row;
  }
}
