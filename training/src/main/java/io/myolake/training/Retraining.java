package io.myolake.training;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Draft;
import io.myolake.lakehouse.dataset.Example;
import io.myolake.lakehouse.dataset.Windows;
import io.myolake.training.Version.Line;
import io.myolake.training.internal.Recorrection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Trains promoted models anew where there is cause, on what their datasets' selections take today.
 *
 * <p>A window is fresh if neither the promoted version nor the latest has seen it as it is now. So
 * a candidate that has lost, or was rolled back, is not tried again until more has arrived.
 */
public final class Retraining {
  /** Fewer fresh windows would leave too few to hold out. */
  private static final int FEWEST = 30;

  private final Lake lake;
  private final Registry registry;
  private final double fall;
  private final Consumer<String> warnings;
  private @Nullable Recorrection recorrection;
  private @Nullable Consumer<Outcome> dryRun;
  private @Nullable String command;
  private Gate gate = Gate.USUAL;
  private BiConsumer<Version, Gate.Verdict> verdicts = (candidate, verdict) -> {};

  /**
   * What became of a line.
   *
   * @param cause why it was retrained, or why not
   * @param candidate null if it was not
   * @param before the score of the version that was promoted, on the candidate's test windows
   */
  public record Outcome(
      Version current,
      String cause,
      @Nullable Version candidate,
      @Nullable Double before,
      boolean promoted) {}

  /** A fall of the score by more than {@code fall} is cause, as is a new session. */
  public Retraining(Lake lake, Registry registry, double fall, Consumer<String> warnings) {
    this.lake = lake;
    this.registry = registry;
    this.fall = fall;
    this.warnings = warnings;
  }

  /**
   * As {@link Trainer#recorrecting}. Without it, no candidate wins by labels that correction had.
   */
  public Retraining recorrecting(Recorrection source) {
    recorrection = source;
    return this;
  }

  /**
   * Makes it store nothing. Those that it would retrain go to {@code due}, with the cause and no
   * candidate.
   */
  public Retraining dryRun(Consumer<Outcome> due) {
    dryRun = due;
    return this;
  }

  /**
   * Lets a shell command make each candidate. It is given the path of the training side as NumPy's
   * archive, and that at which to write an ONNX file.
   */
  public Retraining with(String trainer) {
    command = trainer;
    return this;
  }

  /** Holds candidates to this gate, and tells its verdict on each. */
  public Retraining judging(Gate other, BiConsumer<Version, Gate.Verdict> told) {
    gate = other;
    verdicts = told;
    return this;
  }

  /** Goes through some promoted versions. One that fails does not stop the others. */
  public void run(List<Version> promoted, Consumer<Outcome> outcomes, Consumer<String> failures) {
    for (List<Version> group :
        promoted.stream()
            .collect(
                Collectors.groupingBy(
                    version ->
                        List.of(
                            version.line().name(),
                            version.dataset(),
                            latestDataset(version),
                            version.line().subject() == null),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values()) {
      try {
        retrain(group, outcomes, failures);
      } catch (IOException | SQLException | UncheckedIOException e) {
        failures.accept(
            "Cannot retrain "
                + group.get(0).line()
                + (group.size() > 1 ? " and " + (group.size() - 1) + " more" : "")
                + ". "
                + e.getMessage());
      }
    }
  }

  private String latestDataset(Version version) {
    return registry.latest(version.line()).orElseThrow().dataset();
  }

  private void retrain(List<Version> group, Consumer<Outcome> outcomes, Consumer<String> failures)
      throws IOException, SQLException {
    Dataset old = Dataset.named(lake, group.get(0).dataset());
    Dataset latest = Dataset.named(lake, latestDataset(group.get(0)));
    Map<Version, String> due = new LinkedHashMap<>();
    Dataset dataset;
    Predicate<Example> older;
    try (Draft draft = Draft.of(lake, old.selection(), subjects(group), old.inputs().paired())) {
      if (!draft.inputs().equals(old.inputs())) {
        throw new IOException(
            "Its selection now has "
                + draft.inputs().channels()
                + " channels, and it was trained on "
                + old.inputs().channels());
      }
      draft.compareWith(latest.name().equals(old.name()) ? List.of(old) : List.of(old, latest));
      for (Version current : group) {
        Optional<String> cause = cause(draft, current, old, outcomes);
        if (cause.isPresent()
            && command == null
            && dryRun == null
            && current.settings().kind().isImported()) {
          warnings.accept(
              "The model "
                  + current.line()
                  + " is due, but it was imported. Give retrain its trainer by --with");
          outcomes.accept(
              new Outcome(current, cause.get() + "; it needs --with", null, null, false));
        } else {
          cause.ifPresent(own -> due.put(current, own));
        }
      }
      Consumer<Outcome> wouldRetrain = dryRun;
      if (wouldRetrain != null) {
        due.forEach(
            (current, cause) ->
                wouldRetrain.accept(new Outcome(current, cause, null, null, false)));
      }
      if (due.isEmpty() || wouldRetrain != null) {
        return;
      }
      if (!subjects(due.keySet()).isEmpty()) {
        draft.keepOnly(subjects(due.keySet()));
      }
      older = draft.holdOutFresh(List.of(old, latest));
      dataset = draft.save(freeName(group.get(0).line()));
    }
    try (Windows windows = Windows.open(lake, dataset)) {
      for (Map.Entry<Version, String> each : due.entrySet()) {
        try {
          outcomes.accept(challenge(each.getKey(), each.getValue(), windows, older));
        } catch (IOException e) {
          failures.accept(String.valueOf(e.getMessage()));
        }
      }
    }
  }

  private static List<String> subjects(Collection<Version> versions) {
    return versions.stream()
        .map(version -> version.line().subject())
        .filter(Objects::nonNull)
        .toList();
  }

  /** Empty if there is none, which is then reported. */
  private Optional<String> cause(
      Draft draft, Version current, Dataset pinned, Consumer<Outcome> outcomes)
      throws IOException, SQLException {
    Model model = registry.load(current);
    Dataset old = pinned.reading(model.inputs, current.corrected());
    LearningTask task = LearningTask.of(old, current.settings());
    List<Example> fresh = task.usable(draft.fresh(current.line().subject(), model.inputs));
    String none;
    if (fresh.isEmpty()) {
      none = "nothing new";
    } else if (fresh.size() < FEWEST || task.obstacle(fresh).isPresent()) {
      none =
          fresh.size()
              + " new windows; it waits for "
              + FEWEST
              + (task.targets().isEmpty() ? ", of two classes" : "");
    } else {
      List<String> sessions = draft.newSessions(current.line().subject());
      if (!sessions.isEmpty()) {
        return Optional.of("new session " + Found.list(sessions));
      }
      if (recorrection != null && draft.areFreshLabelsSeen(current.line().subject())) {
        fresh =
            recorrection.of(
                old,
                fresh,
                new Recorrection.Withholding(
                    example -> true,
                    example -> false,
                    Recorrection.Labels.AS_THE_RECIPE_SAYS,
                    null));
      }
      Double now = Score.of(model, task, fresh).value();
      Double was = current.score().value();
      none = String.format(Locale.ROOT, "it scores %.3f on %d new windows", now, fresh.size());
      if (now != null && now < Objects.requireNonNullElse(was, 1.0) - fall) {
        return Optional.of(
            none + (was == null ? "" : String.format(Locale.ROOT, ", down from %.3f", was)));
      }
    }
    outcomes.accept(new Outcome(current, none, null, null, false));
    return Optional.empty();
  }

  private String freeName(Line line) throws IOException {
    Set<String> taken = Dataset.all(lake).stream().map(Dataset::name).collect(Collectors.toSet());
    return IntStream.iterate(1, number -> number + 1)
        .mapToObj(number -> line.name() + "-retrain-" + number)
        .filter(name -> !taken.contains(name))
        .findFirst()
        .orElseThrow();
  }

  private Outcome challenge(Version current, String cause, Windows stored, Predicate<Example> older)
      throws IOException, SQLException {
    Model model = registry.load(current);
    Windows windows = stored.reading(model.inputs, current.corrected());
    Settings was = current.settings();
    LearningTask task = LearningTask.of(windows.dataset(), was);
    Trainer trainer =
        new Trainer(
                registry,
                windows.dataset(),
                command == null
                    ? was
                    : Settings.imported(was.kind().regresses(), was.vote(), was.reject()),
                windows,
                warnings)
            .recorrecting(recorrection);
    if (command != null) {
      trainer.fitting(new OutsideTrainer(command, windows.classes()));
    }
    Trainer.Examples examples = trainer.examples(current.line());
    Version candidate = trainer.train(current.line(), examples, List.of()).version();
    List<Example> fresh =
        Trainer.side(examples.honest(), true).stream().filter(older.negate()).toList();
    Gate.Verdict verdict =
        gate.judge(
            model,
            registry.load(candidate),
            task,
            fresh,
            examples.honest().stream().filter(older).toList());
    if (!examples.labelsWithheld()) {
      verdict =
          new Gate.Verdict(
              false,
              verdict.windows(),
              verdict.olderWindows(),
              verdict.before(),
              verdict.after(),
              "correction had the test labels");
    }
    if (task.targets().isEmpty()) {
      warnOfSuspects(current, model, task, examples.honest(), older);
    }
    if (verdict.passed()) {
      registry.promote(candidate, cause + "; " + verdict.reason());
    }
    verdicts.accept(candidate, verdict);
    return new Outcome(current, cause, candidate, verdict.before(), verdict.passed());
  }

  private void warnOfSuspects(
      Version current,
      Model model,
      LearningTask task,
      List<Example> examples,
      Predicate<Example> older)
      throws IOException, SQLException {
    try (Windows own = Windows.open(lake, Dataset.named(lake, current.dataset()))) {
      Map<Boolean, List<Example>> known =
          examples.stream()
              .collect(Collectors.partitioningBy(older.or(own.trained(current.line().subject()))));
      List<String> suspects =
          SuspectLabels.of(
              model, task, requireNonNull(known.get(false)), requireNonNull(known.get(true)));
      if (!suspects.isEmpty()) {
        warnings.accept(
            "These labels are suspect, since "
                + current.line()
                + " and the older labels both say otherwise. They are wrong, or the band was worn another way: "
                + String.join("; ", suspects.subList(0, Math.min(20, suspects.size()))));
      }
    }
  }
}
