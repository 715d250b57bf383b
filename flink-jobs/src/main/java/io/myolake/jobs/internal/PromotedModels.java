package io.myolake.jobs.internal;

import io.myolake.engine.internal.WindowModel;
import io.myolake.schemas.internal.InputName;
import io.myolake.training.Model;
import io.myolake.training.Roster;
import io.myolake.training.Version;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Brings promoted models to the engine, which knows nothing of training. */
public final class PromotedModels {
  private PromotedModels() {}

  public static List<WindowModel> of(List<Roster.Entry> entries) {
    return entries.isEmpty() ? List.of() : entries.stream().map(PromotedModels::of).toList();
  }

  private static WindowModel of(Roster.Entry entry) {
    Version version = entry.version();
    Model model = entry.model();
    return new WindowModel(
        version.model(),
        version.line().name(),
        version.recipe(),
        version.stream(),
        version.corrected(),
        version.settings().vote(),
        version.settings().reject(),
        model.targets(),
        IntStream.range(0, model.inputs().features().size())
            .boxed()
            .collect(
                Collectors.toMap(
                    i -> InputName.of(model.inputs().features().get(i)),
                    model.inputs().widths()::get)),
        model::fits,
        features ->
            model
                .answer(features)
                .map(
                    answer ->
                        new WindowModel.Guess(
                            answer.label(), answer.values(), answer.confidence())),
        false);
  }
}
