package io.myolake.runtime;

import io.myolake.engine.internal.MajorityVotes;
import io.myolake.engine.internal.WindowModel;
import io.myolake.jobs.internal.PromotedModels;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.dataset.Selection;
import io.myolake.lakehouse.dataset.StoredWindows;
import io.myolake.lakehouse.write.Change;
import io.myolake.runtime.internal.home.CurrentOutcomes;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.schemas.RecordingId;
import io.myolake.training.Model;
import io.myolake.training.Registry;
import io.myolake.training.Roster;
import io.myolake.training.Version;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/**
 * Runs a model over stored windows, into the table predictions. Its rows replace those that this
 * version got for the same windows in an earlier run.
 */
public final class PredictAction {
  private static final String SOURCE = "predict";

  private final HomeFolder home;
  private final ProgressListener listener;
  private final ModelSelector models;
  private @Nullable Integer number;
  private List<String> subjects = List.of();
  private @Nullable String condition;
  private double minQuality;
  private List<String> dropped = List.of();

  /** What one subject has got. */
  public record Result(Subject subject, Version version, long windows, long rejected) {}

  PredictAction(HomeFolder home, ProgressListener listener, ModelSelector models) {
    this.home = home;
    this.listener = listener;
    this.models = models;
  }

  /** Takes this version. For null it is the one that predicts live, or else the latest. */
  public PredictAction version(@Nullable Integer wanted) {
    number = wanted;
    return this;
  }

  /** Takes only these subjects' windows. An empty list stands for all whom it serves. */
  public PredictAction of(List<String> names) {
    subjects = List.copyOf(names);
    return this;
  }

  /** Chooses windows as a {@link Selection} does. */
  public PredictAction where(@Nullable String sql, double leastQuality, List<String> droppedFlags) {
    condition = sql;
    minQuality = leastQuality;
    dropped = List.copyOf(droppedFlags);
    return this;
  }

  /** Does it. Each subject's rows appear at once or not at all. */
  public List<Result> run() throws IOException, SQLException {
    try (OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
      Lake lake = tables.lake();
      Registry registry = new Registry(lake);
      List<Version> numbered = models.numbered(registry, number);
      List<Version> promoted =
          number != null
              ? List.of()
              : models.versions(registry).stream().filter(registry::isPromoted).toList();
      List<Subject> stored =
          StoredRecording.all(lake).keySet().stream()
              .map(Subject::of)
              .distinct()
              .sorted(Comparator.comparing(Subject::toString))
              .toList();
      Found.require(
          "subject", subjects, stored.stream().map(Subject::name).distinct().toList(), "the home");
      List<Subject> wanted =
          stored.stream()
              .filter(subject -> subjects.isEmpty() || subjects.contains(subject.name()))
              .toList();
      List<Result> results = new ArrayList<>();
      for (Subject subject : wanted) {
        listener.progress("Predicting", wanted.indexOf(subject), wanted.size());
        Optional<Version> version =
            ModelSelector.serving(promoted, subject)
                .or(() -> ModelSelector.serving(numbered, subject));
        if (version.isPresent()) {
          results.add(predict(lake, subject, version.get(), registry.load(version.get())));
        }
      }
      if (results.stream().allMatch(result -> result.windows == 0)) {
        throw new IOException(
            "Cannot predict with \""
                + models.name()
                + "\": no window matches among those of its subjects, of the stream \""
                + numbered.get(0).stream()
                + "\" and of --recipe "
                + numbered.get(0).recipe());
      }
      return results;
    } finally {
      listener.endProgress();
    }
  }

  private Result predict(Lake lake, Subject subject, Version version, Model model)
      throws IOException, SQLException {
    List<WindowModel> own = PromotedModels.of(List.of(new Roster.Entry(version, model)));
    Selection selection =
        new Selection(
            subject.study(),
            version.recipe(),
            version.stream(),
            model.inputs().features(),
            version.corrected(),
            condition,
            minQuality,
            dropped,
            false,
            List.of());
    Change change = new Change(lake, LakeTable.PREDICTIONS);
    MajorityVotes votes = new MajorityVotes();
    Set<RecordingId> begun = new HashSet<>();
    Set<RecordingId> unfit = new LinkedHashSet<>();
    long[] counts = new long[2];
    StoredWindows windows = new StoredWindows();
    windows.read(
        lake,
        subject,
        selection,
        model.inputs(),
        window -> {
          votes.next(begun.add(window.id()) || window.gap(), own);
          float[] values = window.values();
          if (values == null) {
            unfit.add(window.id());
            return;
          }
          MajorityVotes.Decision made =
              votes.decide(own.get(0), model.inputs().byFeature(values)).orElseThrow();
          if (window.chosen()) {
            counts[0]++;
            counts[1] += made.rejected() ? 1 : 0;
            add(change, version, window, made);
          }
        });
    unfit.forEach(
        id ->
            listener.warn(
                "Skipped " + id + ": it has other channels than the model was trained on"));
    change
        .drop(
            Expressions.and(subject.rows(), Expressions.equal("model", version.model())),
            List.of("study", "subject", "session", "recording", "first_sample", "source"),
            row ->
                SOURCE.equals(row.optional("source", String.class))
                    && windows.hasChosen(row.id(), row.whole("first_sample")))
        .commit();
    CurrentOutcomes.renew(lake, begun, listener);
    return new Result(subject, version, counts[0], counts[1]);
  }

  private static void add(
      Change change, Version version, StoredWindows.Window window, MajorityVotes.Decision made) {
    RecordingId id = window.id();
    change
        .row(id.study(), id.subject())
        .with("session", id.session())
        .with("recording", id.name())
        .with("stream", version.stream())
        .with("first_sample", window.firstSample())
        .with("start_time", window.start())
        .with("end_time", window.end())
        .with("name", version.line().name())
        .with("model", version.model())
        .with("class", made.voted())
        .with("raw_class", made.raw())
        .with("values", made.values())
        .with("confidence", made.confidence())
        .with("rejected", made.rejected())
        .with("label", window.label())
        .with("source", SOURCE)
        .add();
  }
}
