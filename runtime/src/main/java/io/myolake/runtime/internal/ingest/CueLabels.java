package io.myolake.runtime.internal.ingest;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.source.Input;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Labelled;
import io.myolake.agent.source.Span;
import io.myolake.agent.source.Survey;
import io.myolake.engine.internal.LiveModels;
import io.myolake.engine.internal.RecordingStart;
import io.myolake.engine.internal.StreamPlan;
import io.myolake.engine.internal.SubjectEngine;
import io.myolake.engine.internal.SubjectState;
import io.myolake.engine.internal.batch.Batch;
import io.myolake.engine.internal.batch.Batches;
import io.myolake.engine.internal.table.ContractionTables;
import io.myolake.runtime.ProgressListener;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import io.myolake.settings.Numbers;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Labels a calibration from its list of cued gestures, with the detector that the job uses. */
public final class CueLabels {
  private static final String REST = "rest";
  private static final int TIMES_SHOWN = 40;

  private CueLabels() {}

  /**
   * The input with a cue as the label of each contraction, and rest between them. Unless there are
   * just as many of each, nothing is labelled: one missed contraction would shift all later labels.
   *
   * @param survey of the input, for which the recipe must be possible
   */
  public static Input label(Input input, Survey survey, Recipe recipe, ProgressListener listener)
      throws IOException {
    String place = input.toString();
    if (survey.streams().stream().anyMatch(stream -> !stream.labels().isEmpty())) {
      throw InputException.wrongCall(
          place,
          "Invalid cues: it has labels already. Leave their column out with --ignore-columns");
    }
    String leading =
        survey.streams().stream()
            .map(Survey.StreamFacts::stream)
            .filter(
                stream ->
                    Set.of(Modality.EMG, Modality.EMG_ENVELOPE).contains(stream.modality())
                        && StreamPlan.of(stream, recipe).detectsContractions())
            .map(StreamInfo::name)
            .findFirst()
            .orElse(null);
    if (leading == null) {
      throw InputException.wrongCall(
          place,
          "Invalid cues: they need an EMG stream, and a recipe that gives it features and detects contractions");
    }
    List<String> cues = input.cues();
    List<Span> found = contractions(survey, recipe, leading);
    Instant start = survey.recording().start();
    if (found.size() != cues.size()) {
      throw InputException.wrongCall(
          place,
          "Cannot label it: it has %d cues but %d contractions%s. Fix the cues, or the recipe's threshold, shortest or pause"
              .formatted(
                  cues.size(), found.size(), found.isEmpty() ? "" : ", at " + times(found, start)));
    }
    List<Span> spans = new ArrayList<>();
    Instant reached = start;
    for (int i = 0; i < cues.size(); i++) {
      spans.add(new Span(Mark.LABEL, REST, reached, found.get(i).start()));
      spans.add(new Span(Mark.LABEL, cues.get(i), found.get(i).start(), found.get(i).end()));
      reached = found.get(i).end();
    }
    spans.add(new Span(Mark.LABEL, REST, reached, Instant.parse("9999-12-31T23:59:59Z")));
    listener.say(place + ": labelled the contractions at " + times(found, start));
    return new Labelled(input, spans);
  }

  /** Those of one stream, still without their labels. */
  private static List<Span> contractions(Survey survey, Recipe recipe, String stream)
      throws IOException {
    SubjectEngine engine = new SubjectEngine(SubjectState.inMemory());
    Batches rows = new Batches(ContractionTables.CONTRACTIONS::equals);
    survey.send(
        frame ->
            engine.accept(
                frame,
                Instant.EPOCH,
                recording -> new RecordingStart(recipe, null, null),
                rows,
                LiveModels.NONE));
    Batch found = rows.of(ContractionTables.CONTRACTIONS);
    return IntStream.range(0, found.size())
        .filter(row -> stream.equals(found.get("stream", row)))
        .mapToObj(
            row ->
                new Span(
                    Mark.LABEL,
                    "",
                    (Instant) requireNonNull(found.get("onset_time", row)),
                    (Instant) requireNonNull(found.get("offset_time", row))))
        .toList();
  }

  private static String times(List<Span> spans, Instant start) {
    return spans.stream()
        .limit(TIMES_SHOWN)
        .map(
            span ->
                String.format(
                    Locale.ROOT,
                    "%.1f-%.1f",
                    Numbers.seconds(Duration.between(start, span.start())),
                    Numbers.seconds(Duration.between(start, span.end()))))
        .collect(Collectors.joining(", ", "", spans.size() > TIMES_SHOWN ? " s and more" : " s"));
  }
}
