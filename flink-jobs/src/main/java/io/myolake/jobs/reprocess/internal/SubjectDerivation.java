package io.myolake.jobs.reprocess.internal;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.HistoryChanges;
import io.myolake.engine.internal.RecordingStart;
import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.table.RecordingTables;
import io.myolake.jobs.recording.Handover;
import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.jobs.recording.Series;
import io.myolake.jobs.reprocess.Staleness;
import io.myolake.jobs.reprocess.internal.SubjectReplay.Extent;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.lakehouse.write.Swap;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.RecordingFacts;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Derives the rows of some of a subject's recordings, and what the live job is to take over. It
 * removes no row. Recordings before the chosen ones are processed too where correction learns from
 * them, but give no rows.
 */
public final class SubjectDerivation implements Closeable {
  private static final long BUFFER_BYTES = 32 << 20;

  /** No recording has this basis, so the one that takes over such a handover is stale. */
  private static final String UNFINISHED = "unfinished";

  private final Lake lake;
  private final Subject subject;
  private final Collection<StoredRecording> stored;
  private final Extent extent;
  private final LakeWriter writer;
  private final Map<String, String> recipes;
  private final StudyPlan.All plans;

  /** The ids of the recipes that each chosen recording gets, its current one first. */
  private final Map<RecordingId, List<String>> chosen = new HashMap<>();

  private final Map<Series, Handover> handovers = new HashMap<>();
  private Set<Series> mended = Set.of();
  private @Nullable String reference;
  private Runnable recordingDone = () -> {};

  /** The recordings are all that the subject has, or will have. */
  public SubjectDerivation(
      Lake lake, Subject subject, Collection<StoredRecording> stored, Extent extent)
      throws IOException {
    this.lake = lake;
    this.subject = subject;
    this.stored = stored;
    this.extent = extent;
    recipes = Recipes.all(lake);
    plans = StudyPlan.all(lake);
    writer = new LakeWriter(lake, BUFFER_BYTES);
  }

  /**
   * Gives a recording a current recipe, the study's further ones, and some more. All must be in the
   * lake.
   */
  public void choose(RecordingId id, String recipe, Collection<String> more) {
    chosen.put(
        id,
        Stream.of(List.of(recipe), kept(recipe), more)
            .flatMap(Collection::stream)
            .filter(recipes::containsKey)
            .distinct()
            .toList());
  }

  private List<String> kept(String current) {
    return extent.has(LakeTable.RECORDINGS)
        ? plans.otherRecipes(subject.study(), current)
        : List.of();
  }

  /** The ids of a recording's recipes; empty if it is not chosen. */
  List<String> recipes(RecordingId id) {
    return chosen.getOrDefault(id, List.of());
  }

  /** Makes a session the reference, and tells of each recording that is done. */
  void with(@Nullable String session, Runnable listener) {
    reference = session;
    recordingDone = listener;
  }

  /** Makes the live job forget all that it knows of some series, even of one that is empty now. */
  public void afterMending(Set<Series> series) {
    mended = Set.copyOf(series);
  }

  /** Writes the new files, and adds them to a swap. */
  public void run(RecordingFrames frames, Swap swap) throws IOException {
    for (Map.Entry<Series, List<StoredRecording>> series :
        ReplayOrder.of(stored, reference).entrySet()) {
      derive(series.getValue(), series.getKey(), frames);
    }
    for (StoredRecording each : stored) {
      if (each.isExcluded()) {
        derive(List.of(each), null, frames);
      }
    }
    for (Series series : mended) {
      Handover learned =
          handovers.getOrDefault(
              series, new Handover(UUID.randomUUID().toString(), Series.NO_BASIS, Map.of()));
      handovers.put(
          series,
          new Handover(
              RecordingStart.Learned.WHOLE + learned.id(), learned.basis(), learned.histories()));
    }
    swap.add(writer.prepare());
    if (extent == Extent.ALL) {
      swap.add(Handover.replacing(lake, subject, handovers));
    }
  }

  /** Without a key, nothing is handed over. */
  private void derive(List<StoredRecording> series, @Nullable Series key, RecordingFrames frames)
      throws IOException {
    Set<String> current = new TreeSet<>();
    Set<String> others = new TreeSet<>();
    for (StoredRecording each : series) {
      recipes(each.id()).stream().limit(1).forEach(current::add);
      recipes(each.id()).stream().skip(1).forEach(others::add);
    }
    for (String recipe : current) {
      pass(series, key, recipe(recipe), frames);
    }
    String last = series.get(series.size() - 1).recipe();
    if (key != null
        && mended.contains(key)
        && !handovers.containsKey(key)
        && recipes.containsKey(last)) {
      pass(series, key, recipe(last), frames);
      others.addAll(kept(last));
    }
    Handover handover = handovers.get(key);
    for (String recipe : others) {
      SeriesReplay replay = new SeriesReplay(lake, frames, recipe(recipe));
      boolean live = handover != null && kept("").contains(recipe);
      HistoryChanges histories =
          (live ? replay.toTheEnd() : replay)
              .run(
                  series,
                  each -> recipes(each.id()).indexOf(recipe) > 0,
                  each -> writer.sink(Extent.RECIPE::has));
      if (handover != null && live) {
        handover.histories().putAll(histories.asOfOtherRecipe(recipe));
      }
    }
  }

  private Recipe recipe(String id) {
    return KnownRecipes.of(requireNonNull(recipes.get(id)));
  }

  /**
   * Hands over what it has learned if no whole recording of the series comes after those that it
   * has written.
   */
  private void pass(
      List<StoredRecording> series, @Nullable Series key, Recipe recipe, RecordingFrames frames)
      throws IOException {
    Predicate<StoredRecording> wanted = each -> recipes(each.id()).indexOf(recipe.id()) == 0;
    int last =
        IntStream.range(0, series.size())
            .filter(i -> wanted.test(series.get(i)))
            .max()
            .orElse(series.size() - 1);
    // The live job goes on learning from an open recording, which a handover cannot take in.
    boolean growing = !series.get(series.size() - 1).ended();
    boolean latest =
        key != null
            && extent == Extent.ALL
            && series.subList(last + 1, series.size()).stream().noneMatch(StoredRecording::ended)
            && !(growing && !mended.contains(key) && isUnchanged(series, recipe));
    Bases bases = Bases.of(series, recipe);
    SeriesReplay replay =
        new SeriesReplay(lake, frames, recipe).telling(each -> recordingDone.run());
    if (latest) {
      replay.toTheEnd();
    } else if (extent == Extent.GAPS) {
      replay.withoutLearning();
    }
    HistoryChanges histories =
        replay.run(
            series,
            wanted,
            each -> {
              RowSink rows = writer.sink(extent::has);
              rows.add(
                  RecordingTables.RECORDINGS,
                  new RecordingTables.RecordingRow(
                      RecordingFacts.withOtherRecipes(each.recording(), kept(recipe.id())),
                      recipe.id(),
                      each.arrival(),
                      requireNonNull(bases.byRecording().get(each.id()))));
              return rows;
            });
    if (latest) {
      handovers.put(
          key,
          new Handover(
              UUID.randomUUID().toString(),
              growing ? UNFINISHED : bases.next(),
              histories.changed()));
    }
  }

  /** Whether the live job knows of a series just what this would tell it. */
  private boolean isUnchanged(List<StoredRecording> series, Recipe recipe) throws IOException {
    Set<RecordingId> stale = Staleness.of(lake, stored).keySet();
    Map<RecordingId, String> bases = Bases.of(series, recipe).byRecording();
    return reference == null
        && series.stream()
            .allMatch(
                each ->
                    each.recipe().equals(recipe.id())
                        && each.basis().equals(bases.get(each.id()))
                        && !stale.contains(each.id()));
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }
}
