package io.myolake.runtime.internal.mend;

import io.myolake.agent.internal.StatedFacts;
import io.myolake.agent.source.Survey;
import io.myolake.jobs.LiveJob;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Finds those of some inputs that {@code run --replace} stores in place of others. */
public record Replacements(List<Survey> surveys, Recipe recipe) implements Mend.Planner {
  @Override
  public List<Mend> plan(Lake lake) throws IOException {
    Map<RecordingId, Survey> first = new LinkedHashMap<>();
    surveys.forEach(survey -> first.putIfAbsent(survey.recording().id(), survey));
    Map<RecordingId, StoredRecording> stored =
        first.isEmpty() ? Map.of() : StoredRecording.ofSubjects(lake, first.keySet());
    List<Mend> mends = new ArrayList<>();
    boolean given = !recipe.id().equals(Recipe.defaults().id());
    first.forEach(
        (id, survey) -> {
          StoredRecording old = stored.get(id);
          if (old != null
              && (!Objects.equals(old.recording().content(), survey.recording().content())
                  || !otherFacts(old.recording(), survey.recording()).isEmpty())) {
            mends.add(Mend.replace(old, survey, given ? recipe.id() : old.recipe()));
          }
        });
    return mends;
  }

  @Override
  public boolean needsNoTables() {
    return true;
  }

  @Override
  public void prepare(LakeAddress lake) throws IOException {
    LiveJob.prepare(lake, recipe);
  }

  /**
   * The facts that are no part of the content, and that an input states otherwise than they are
   * stored.
   */
  public static List<String> otherFacts(Recording stored, Recording given) {
    return StatedFacts.ATTRIBUTES.values().stream()
        .filter(
            name ->
                given.attributes().containsKey(name)
                    && !Objects.equals(given.attributes().get(name), stored.attributes().get(name)))
        .sorted()
        .toList();
  }
}
