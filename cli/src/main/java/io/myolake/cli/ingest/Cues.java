package io.myolake.cli.ingest;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.source.Input;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Labelled;
import io.myolake.agent.source.Source;
import io.myolake.agent.source.Span;
import io.myolake.agent.source.Survey;
import io.myolake.cli.output.Console;
import io.myolake.jobs.recording.Blocks;
import io.myolake.schemas.Block;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Modality;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.StreamInfo;
import io.myolake.settings.Numbers;
import io.myolake.signal.contraction.Contraction;
import io.myolake.signal.contraction.Fusion;
import io.myolake.signal.contraction.Listener;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.FeatureExtractor;
import io.myolake.signal.window.StreamProcessor;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Labels a calibration from its list of cued gestures, with the detector that the job uses. */
final class Cues {
  private static final String REST = "rest";
  private static final int TIMES_SHOWN = 40;

  private final Recipe recipe;
  private final Map<String, StreamProcessor> processors = new HashMap<>();
  private final Map<String, Listener> listeners = new LinkedHashMap<>();
  private final Map<String, SampleClock> clocks = new HashMap<>();

  /** The contractions of the first EMG stream, still without their labels. */
  private final List<Span> found = new ArrayList<>();

  private @Nullable String leading;

  private Cues(Recipe recipe) {
    this.recipe = recipe;
  }

  /**
   * The input with a cue as the label of each contraction, and rest between them. Unless there are
   * just as many of each, nothing is labelled: one missed contraction would shift all later labels.
   *
   * @param survey of the input, for which the recipe must be possible
   */
  static Input label(Input input, Survey survey, Recipe recipe, Console console)
      throws IOException {
    String place = input.toString();
    if (survey.streams().stream().anyMatch(stream -> !stream.labels().isEmpty())) {
      throw InputException.wrongCall(
          place,
          "Invalid cues: it has labels already. Leave their column out with --ignore-columns");
    }
    Cues detector = new Cues(recipe);
    detector.listen(input);
    if (detector.leading == null) {
      throw InputException.wrongCall(
          place,
          "Invalid cues: they need an EMG stream, and a recipe that gives it features and detects contractions");
    }
    List<String> cues = input.cues();
    List<Span> found = detector.found;
    Instant start = survey.recording().start();
    if (found.size() != cues.size()) {
      throw InputException.wrongCall(
          place,
          "Cannot label it: it has %d cues but %d contractions%s. Mend the cues, or the recipe's threshold, shortest or pause"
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
    console.say(place + ": labelled the contractions at " + times(found, start));
    return new Labelled(input, spans);
  }

  private void listen(Input input) throws IOException {
    try (Source source = input.open(warning -> {})) {
      for (Source.Slice slice = source.next(); slice != null; slice = source.next()) {
        slice.blocks().forEach(this::take);
        Fusion.advance(listeners, this::note);
      }
    }
    Fusion.finish(listeners, this::note);
  }

  private void take(Block block) {
    StreamInfo stream = block.stream();
    StreamProcessor processor =
        processors.computeIfAbsent(
            stream.name(), name -> StreamProcessor.of(recipe, Blocks.signal(stream)));
    processor
        .extractor()
        .flatMap(FeatureExtractor::listener)
        .ifPresent(
            listener -> {
              listeners.put(stream.name(), listener);
              clocks.put(stream.name(), block.clock());
              if (leading == null
                  && Set.of(Modality.EMG, Modality.EMG_ENVELOPE).contains(stream.modality())) {
                leading = stream.name();
              }
              Blocks.feed(processor, block, block.values(), micros -> Double.NaN, window -> {});
            });
  }

  private void note(String stream, Contraction contraction) {
    if (stream.equals(leading)) {
      SampleClock clock = requireNonNull(clocks.get(stream));
      found.add(
          new Span(
              Mark.LABEL,
              "",
              clock.timeOf(contraction.onsetSample()),
              clock.timeOf(contraction.offsetSample())));
    }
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
