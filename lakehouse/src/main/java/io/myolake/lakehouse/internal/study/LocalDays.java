package io.myolake.lakehouse.internal.study;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.dataset.Example;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.RecordingFacts;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The subjects' own days. */
public final class LocalDays {
  private LocalDays() {}

  /** The recordings, each with its subject's zone unless it has its own. */
  public static List<StoredRecording> zoned(Lake lake, Collection<StoredRecording> recordings)
      throws IOException {
    StudyPlan.All plans = StudyPlan.all(lake);
    return recordings.stream()
        .map(
            each ->
                new StoredRecording(
                    plans.zoned(each.recording()),
                    each.recipe(),
                    each.arrival(),
                    each.basis(),
                    each.totals(),
                    each.ended()))
        .toList();
  }

  /** Gives the day on which each of some windows of a study begins. */
  public static Function<Example, LocalDate> of(Lake lake, String study, List<Example> examples)
      throws IOException {
    Function<Example, RecordingId> id =
        example ->
            new RecordingId(study, example.subject(), example.session(), example.recording());
    Map<RecordingId, ZoneId> zones = new HashMap<>();
    for (StoredRecording each :
        zoned(
            lake,
            StoredRecording.ofSubjects(lake, examples.stream().map(id).distinct().toList())
                .values())) {
      zones.put(each.id(), RecordingFacts.clock(each.recording()));
    }
    return example ->
        LocalDate.ofInstant(example.start(), zones.getOrDefault(id.apply(example), ZoneOffset.UTC));
  }
}
