package io.myolake.runtime.internal.correction;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.WindowHistory;
import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.table.CorrectedWindow;
import io.myolake.jobs.reprocess.internal.ReplayOrder;
import io.myolake.jobs.reprocess.internal.SeriesReplay;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Example;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.InputName;
import io.myolake.signal.correction.Correction;
import io.myolake.signal.correction.internal.key.LabelPolicy;
import io.myolake.signal.correction.internal.key.TemplateName;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.Labels;
import io.myolake.training.internal.Recorrection;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Corrects windows again by taking their subjects' stored frames through the engine. It stores
 * nothing.
 */
public final class FrameRecorrection implements Recorrection {
  private final Lake lake;
  private final TemplateMaker templates;

  public FrameRecorrection(Lake lake) {
    this.lake = lake;
    templates = new TemplateMaker(lake);
  }

  @Override
  public int methodVersion() {
    return Correction.METHOD_VERSION;
  }

  @Override
  public List<Example> of(Dataset dataset, List<Example> examples, Withholding withholding)
      throws IOException {
    Recipe stored = templates.recipe(dataset.recipe());
    boolean templated = !stored.template().equals(TemplateName.NONE);
    String stranger = withholding.stranger();
    Recipe recipe =
        stranger == null
            ? stored
            : templates.without(stored, new Subject(dataset.study(), stranger));
    boolean otherTemplate = !recipe.id().equals(stored.id());
    boolean labelFree = withholding.labels() == Labels.LABEL_FREE;
    if (withholding.labels() != Labels.AS_THE_RECIPE_SAYS) {
      recipe =
          recipe.with(
              Map.of(
                  "correction-labels",
                  labelFree && !templated ? LabelPolicy.REFERENCE : LabelPolicy.ALL));
    }
    Map<Example, Example> anew = new HashMap<>();
    for (List<Example> own :
        examples.stream().collect(Collectors.groupingBy(Example::subject)).values()) {
      if (otherTemplate || own.stream().anyMatch(withholding.tested())) {
        GivenLabels labels =
            new GivenLabels(
                own,
                withholding.tested(),
                labelFree && templated ? example -> false : withholding.given());
        replay(dataset, recipe, own, labels, anew);
      }
    }
    return examples.stream().map(example -> anew.getOrDefault(example, example)).toList();
  }

  private void replay(
      Dataset dataset,
      Recipe recipe,
      List<Example> own,
      GivenLabels labels,
      Map<Example, Example> anew)
      throws IOException {
    Subject subject = new Subject(dataset.study(), own.get(0).subject());
    Map<RecordingId, Map<Long, Example>> wanted = new HashMap<>();
    for (Example example : own) {
      wanted
          .computeIfAbsent(
              new RecordingId(
                  subject.study(), subject.name(), example.session(), example.recording()),
              id -> new HashMap<>())
          .put(example.firstSample(), example);
    }
    Map<RecordingId, WindowHistory> histories = new HashMap<>();
    List<InputName> names = dataset.inputs().features().stream().map(InputName::of).toList();
    int depth = names.stream().mapToInt(InputName::lag).max().orElse(0);
    RowSink rows =
        new RowSink() {
          @Override
          public <R> void add(TableSpec<R> table, R row) {
            if (row instanceof CorrectedWindow window
                && window.at().stream().name().equals(dataset.stream())) {
              Example example =
                  requireNonNull(wanted.get(window.at().id())).get(window.plain().firstSample());

              WindowHistory history =
                  histories.computeIfAbsent(window.at().id(), id -> new WindowHistory());
              history.keep(depth);
              history.add(window);
              if (example != null) {
                anew.put(example, corrected(example, names, dataset.inputs().widths(), history));
              }
            }
          }
        };
    Collection<StoredRecording> recordings =
        StoredRecording.ofSubjects(lake, wanted.keySet()).values();
    SeriesReplay replay =
        new SeriesReplay(lake, new StoredFrames(lake, subject)::read, recipe)
            .editing(
                (id, block) ->
                    block.stream().name().equals(dataset.stream())
                        ? labels.filter(id, block)
                        : block);
    for (List<StoredRecording> series : ReplayOrder.of(recordings, null).values()) {
      replay.run(series, each -> wanted.containsKey(each.id()), each -> rows);
    }
    for (Example example : own) {
      if (!anew.containsKey(example)) {
        throw new IOException(
            "Cannot correct the windows of %s without the test labels: the frames no longer give the one at sample %d of %s/%s. If it has not been edited or excluded since, run verify. Then make a new dataset"
                .formatted(subject, example.firstSample(), example.session(), example.recording()));
      }
    }
  }

  private static Example corrected(
      Example example, List<InputName> names, List<Integer> widths, WindowHistory history) {
    float[] values = example.plain().clone();
    for (int i = 0, at = 0; i < names.size(); at += widths.get(i), i++) {
      if (names.get(i).isOwn()) {
        System.arraycopy(history.own(names.get(i), true, 0), 0, values, at, widths.get(i));
      }
    }
    return new Example(
        example.subject(),
        example.session(),
        example.sessionNumber(),
        example.recording(),
        example.firstSample(),
        example.samples(),
        example.start(),
        example.label(),
        example.position(),
        example.repetition(),
        example.test(),
        example.targets(),
        example.plain(),
        values);
  }
}
