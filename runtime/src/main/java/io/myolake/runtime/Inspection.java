package io.myolake.runtime;

import io.myolake.agent.internal.StatedFacts;
import io.myolake.agent.source.Input;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Survey;
import io.myolake.engine.internal.RecordingSteps;
import io.myolake.engine.internal.StreamPlan;
import io.myolake.runtime.internal.ingest.CueLabels;
import io.myolake.runtime.internal.ingest.WindowCheck;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The first pass over some inputs, which stores nothing: what can be read, what is damaged, and
 * whether the recipe fits. {@link StudyHome#run(Inspection)} then stores them.
 */
public final class Inspection {
  private static final int REJECTS_SHOWN = 20;

  private final ProgressListener listener;
  private final Recipe recipe;
  private final List<Survey> surveys = new ArrayList<>();
  private final Set<Modality> unprocessed = EnumSet.noneOf(Modality.class);
  private @Nullable InputException firstFailure;
  private int failures;
  private int wrongCalls;

  /** It has read nothing yet. */
  public Inspection(ProgressListener listener, Recipe recipe) {
    this.listener = listener;
    this.recipe = recipe;
  }

  /** Reports an input that is left out. */
  public void fail(InputException failure) {
    listener.error(failure.getMessage());
    firstFailure = firstFailure == null ? failure : firstFailure;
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
      listener.progress("Checking", i, inputs.size());
      Input input = inputs.get(i);
      WindowCheck watch = new WindowCheck(input, recipe);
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
          .ifPresent(reason -> listener.warn(input + " gives no window of features: " + reason));
      try {
        surveys.add(
            input.cues().isEmpty()
                ? survey
                : Survey.of(
                    CueLabels.label(input, survey, recipe, listener), warning -> {}, reject -> {}));
      } catch (InputException e) {
        fail(e);
      }
    }
    listener.endProgress();
  }

  private Survey survey(Input input) throws IOException {
    AtomicLong rejects = new AtomicLong();
    Survey survey =
        Survey.of(
            input,
            listener::warn,
            reject -> {
              if (rejects.incrementAndGet() <= REJECTS_SHOWN) {
                listener.warn(
                    reject.place()
                        + (reject.place().matches(".*:\\d+") ? ": damaged line: " : ": ")
                        + reject.reason());
              }
            });
    if (survey.rejects() > REJECTS_SHOWN) {
      listener.warn(input + ": " + (survey.rejects() - REJECTS_SHOWN) + " more damaged lines");
    }
    return survey;
  }

  private void checkRecipe(Input input, Survey survey) throws InputException {
    String misfit =
        StatedFacts.misfit(
                survey.recording(),
                survey.streams().stream().map(Survey.StreamFacts::stream).toList())
            .orElse(null);
    if (misfit != null) {
      throw InputException.wrongCall(input.toString(), misfit);
    }
    RecordingSteps steps = new RecordingSteps(survey.recording(), recipe);
    for (Survey.StreamFacts facts : survey.streams()) {
      StreamInfo stream = facts.stream();
      steps.add(stream).forEach(reason -> listener.warn(input + ": " + reason));
      StreamPlan plan = StreamPlan.of(stream, recipe);
      String impossible = plan.impossible();
      if (impossible != null) {
        throw survey.streams().size() == 1
            ? InputException.wrongCall(input.toString(), impossible)
            : InputException.wrongCall(
                input + ", stream " + stream.name(),
                impossible
                    + ". A setting can be given for one modality alone, as in --features emg=tdar");
      }
      if (plan.windowSamples() == 0 && !StreamPlan.hasOwnTables(stream.modality())) {
        unprocessed.add(stream.modality());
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

  Recipe recipe() {
    return recipe;
  }

  void throwFirstFailure() throws InputException {
    if (firstFailure != null) {
      throw firstFailure;
    }
  }
}
