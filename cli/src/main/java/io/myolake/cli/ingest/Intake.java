package io.myolake.cli.ingest;

import io.myolake.agent.source.Input;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Survey;
import io.myolake.cli.output.Console;
import io.myolake.jobs.recording.Blocks;
import io.myolake.jobs.recording.Movement;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.StreamProcessor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The first pass over all inputs: what can be read, what is damaged, and whether the recipe fits.
 */
public final class Intake {
  private static final int REJECTS_SHOWN = 20;

  /** These give strides and tracks in place of features. */
  private static final Set<Modality> HAVE_TABLES = Set.of(Modality.FOOT_FORCE, Modality.PHASE);

  private final Console console;
  private final Recipe recipe;
  private final List<Survey> surveys = new ArrayList<>();
  private final Set<Modality> unprocessed = EnumSet.noneOf(Modality.class);
  private int failures;
  private int wrongCalls;

  public Intake(Console console, Recipe recipe) {
    this.console = console;
    this.recipe = recipe;
  }

  /** Reports an input that is left out. */
  public void fail(InputException failure) {
    console.error(failure.getMessage());
    failures++;
    wrongCalls += failure.isWrongCall() ? 1 : 0;
  }

  /**
   * Reads the inputs through, and reports those that cannot be read.
   *
   * @throws InputException if the recipe is impossible for one of them
   */
  public void survey(List<? extends Input> inputs) throws IOException {
    for (int i = 0; i < inputs.size(); i++) {
      console.progress("Checking", i, inputs.size());
      Input input = inputs.get(i);
      WindowWatch watch = new WindowWatch(input, recipe);
      Survey survey;
      try {
        survey = survey(watch);
      } catch (InputException e) {
        fail(e);
        continue;
      }
      checkRecipe(input, survey);
      watch
          .finish()
          .ifPresent(reason -> console.warn(input + " gives no window of features: " + reason));
      try {
        surveys.add(
            input.cues().isEmpty()
                ? survey
                : Survey.of(
                    Cues.label(input, survey, recipe, console), warning -> {}, reject -> {}));
      } catch (InputException e) {
        fail(e);
      }
    }
    console.endProgress();
  }

  private Survey survey(Input input) throws IOException {
    AtomicLong rejects = new AtomicLong();
    Survey survey =
        Survey.of(
            input,
            console::warn,
            reject -> {
              if (rejects.incrementAndGet() <= REJECTS_SHOWN) {
                console.warn(
                    reject.place()
                        + (reject.place().matches(".*:\\d+") ? ": damaged line: " : ": ")
                        + reject.reason());
              }
            });
    if (survey.rejects() > REJECTS_SHOWN) {
      console.warn(input + ": " + (survey.rejects() - REJECTS_SHOWN) + " more damaged lines");
    }
    return survey;
  }

  private void checkRecipe(Input input, Survey survey) throws InputException {
    Movement movement = Movement.of(survey.recording(), recipe);
    for (Survey.StreamFacts facts : survey.streams()) {
      StreamInfo stream = facts.stream();
      movement.add(stream).ifPresent(reason -> console.warn(input + ": " + reason));
      try {
        if (StreamProcessor.of(recipe, Blocks.signal(stream)).extractor().isEmpty()
            && !HAVE_TABLES.contains(stream.modality())) {
          unprocessed.add(stream.modality());
        }
      } catch (IllegalArgumentException e) {
        throw survey.streams().size() == 1
            ? InputException.wrongCall(input.toString(), String.valueOf(e.getMessage()))
            : InputException.wrongCall(
                input + ", stream " + stream.name(),
                e.getMessage()
                    + ". A setting can be given for one modality alone, as in --features emg=tdar");
      }
    }
  }

  /** The inputs that can be read, in order of their start. */
  public List<Survey> surveys() {
    return surveys.stream()
        .sorted(Comparator.comparing(survey -> survey.recording().start()))
        .toList();
  }

  /** The modalities found for which the recipe has no features. */
  public Set<Modality> unprocessed() {
    return Collections.unmodifiableSet(unprocessed);
  }

  /** How many damaged lines the readable inputs have. */
  public long rejects() {
    return surveys.stream().mapToLong(Survey::rejects).sum();
  }

  /** How many inputs are left out. */
  public int failures() {
    return failures;
  }

  /** Whether nothing could be read, and only for want of the right flags. */
  public boolean isWrongCall() {
    return surveys.isEmpty() && failures > 0 && wrongCalls == failures;
  }
}
