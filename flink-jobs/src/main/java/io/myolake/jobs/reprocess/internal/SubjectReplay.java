package io.myolake.jobs.reprocess.internal;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.HistoryChanges;
import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.table.RecordingTables;
import io.myolake.jobs.recording.Handover;
import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.jobs.recording.Series;
import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.jobs.reprocess.Staleness;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.lakehouse.write.Change;
import io.myolake.lakehouse.write.LakeWriter;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.lakehouse.write.Swap;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Takes one subject's stored frames through the engine. Recordings before the chosen ones are
 * processed too where correction learns from them, but give no rows.
 */
public final class SubjectReplay implements Closeable {
  private static final long BUFFER_BYTES = 32 << 20;

  private static final List<String> NAMES = List.of("study", "subject", "session", "recording");

  /** No recording has this basis, so the one that takes over such a handover is stale. */
  private static final String UNFINISHED = "unfinished";

  private final Lake lake;
  private final Subject subject;
  private final ReprocessJob.Options options;
  private final Extent extent;
  private final LakeWriter writer;
  private final Collection<StoredRecording> stored;

  /** The recipe that each chosen recording gets. */
  private final Map<RecordingId, Recipe> chosen = new HashMap<>();

  /** Which of the chosen recordings' rows are replaced. */
  public enum Extent {
    /** All, and the live job takes over what correction has learned. */
    ALL,
    /** All, and the live job goes on with what it knows. */
    ROWS,
    /** Those of the recipe, which does not become the current one. */
    RECIPE,
    /** Those of gaps, and of the frames that are lost. */
    GAPS;

    boolean has(LakeTable table) {
      return switch (this) {
        case ALL, ROWS -> true;
        case RECIPE -> table.isByRecipe() || table == LakeTable.REJECTS;
        case GAPS -> table == LakeTable.GAPS || table == LakeTable.FRAMES;
      };
    }
  }

  /** The recordings must be of one subject. */
  public SubjectReplay(
      Lake lake, List<RecordingId> recordings, ReprocessJob.Options options, Extent extent)
      throws IOException {
    this.lake = lake;
    this.options = options;
    this.extent = extent;
    subject = Subject.of(recordings.get(0));
    writer = new LakeWriter(lake, BUFFER_BYTES);
    Map<RecordingId, StoredRecording> all = StoredRecording.ofSubjects(lake, recordings);
    stored = all.values();
    Map<String, String> recipes = Recipes.all(lake);
    for (RecordingId id : recordings) {
      String recipe =
          options.recipe() != null
              ? options.recipe()
              : recipes.get(requireNonNull(all.get(id)).recipe());
      chosen.put(id, KnownRecipes.of(requireNonNull(recipe)));
    }
  }

  /** Writes the new files, and gives the swap that would put them in place. */
  public Swap run(Runnable recordingDone) throws IOException {
    Swap swap = new Swap();
    // Before the frames are listed: a frame that comes late from now on must stay noted as such.
    dropOldRows(swap);
    renewLosses(swap);
    StoredFrames frames = new StoredFrames(lake, subject);
    Map<Series, Handover> handovers = new HashMap<>();
    for (Map.Entry<Series, List<StoredRecording>> series :
        ReplayOrder.of(stored, options.reference()).entrySet()) {
      Map<String, Recipe> recipes = new TreeMap<>();
      series.getValue().stream()
          .map(each -> chosen.get(each.id()))
          .filter(Objects::nonNull)
          .forEach(recipe -> recipes.put(recipe.id(), recipe));
      for (Recipe recipe : recipes.values()) {
        pass(series.getValue(), recipe, frames, recordingDone)
            .ifPresent(handover -> handovers.put(series.getKey(), handover));
      }
    }
    swap.add(writer.prepare());
    if (extent == Extent.ALL) {
      swap.add(Handover.replacing(lake, subject, handovers));
    }
    return swap;
  }

  /** The tables in which it may replace rows. */
  public static List<LakeTable> tables() {
    return Arrays.stream(LakeTable.values())
        .filter(
            table ->
                table.isDerived()
                    || Set.of(LakeTable.REJECTS, LakeTable.HANDOVERS, LakeTable.LOSSES)
                        .contains(table))
        .toList();
  }

  /** Rows that are derived again are no longer lost, nor are frames that have come again. */
  private void renewLosses(Swap swap) throws IOException {
    Predicate<Loss> settled =
        loss -> {
          Recipe recipe = chosen.get(loss.recording());
          return recipe != null
              && extent.has(loss.table())
              && (loss.frames() != null
                  || recipe.id().equals(loss.recipe())
                  || (loss.recipe() != null
                      && (options.dropsOthers() || !loss.table().isByRecipe())));
        };
    if (lake.has(LakeTable.LOSSES)) {
      swap.add(Loss.renewing(lake, settled));
    }
  }

  private void dropOldRows(Swap swap) throws IOException {
    for (LakeTable table : tables().stream().filter(extent::has).toList()) {
      if (table.isDerived() && !table.isByRecipe()) {
        swap.add(
            new Change(lake, table)
                .drop(subject.rows(), NAMES, row -> chosen.containsKey(row.id())));
      } else if (table.isByRecipe() || table == LakeTable.REJECTS) {
        swap.add(
            new Change(lake, table)
                .drop(
                    subject.rows(),
                    Stream.concat(NAMES.stream(), Stream.of("recipe")).toList(),
                    row -> {
                      String recipe = row.optional("recipe", String.class);
                      Recipe next = recipe == null ? null : chosen.get(row.id());
                      return next != null && (options.dropsOthers() || next.id().equals(recipe));
                    }));
      }
    }
  }

  /**
   * Gives what it has learned if no whole recording of the series comes after those that it has
   * written.
   */
  private Optional<Handover> pass(
      List<StoredRecording> series, Recipe recipe, StoredFrames frames, Runnable recordingDone)
      throws IOException {
    Predicate<StoredRecording> wanted =
        each ->
            chosen.containsKey(each.id())
                && requireNonNull(chosen.get(each.id())).id().equals(recipe.id());
    int last =
        IntStream.range(0, series.size())
            .filter(i -> wanted.test(series.get(i)))
            .max()
            .orElseThrow();
    boolean latest =
        extent == Extent.ALL
            && series.subList(last + 1, series.size()).stream().noneMatch(StoredRecording::ended);
    // The live job goes on learning from an open recording, which a handover cannot take in.
    boolean growing = !series.get(series.size() - 1).ended();
    latest = latest && !(growing && isUnchanged(series, recipe));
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
                      each.recording(),
                      recipe.id(),
                      each.arrival(),
                      requireNonNull(bases.byRecording().get(each.id()))));
              return rows;
            });
    return latest
        ? Optional.of(
            new Handover(
                UUID.randomUUID().toString(),
                growing ? UNFINISHED : bases.next(),
                histories.changed()))
        : Optional.empty();
  }

  /** Whether the live job knows of a series just what this would tell it. */
  private boolean isUnchanged(List<StoredRecording> series, Recipe recipe) throws IOException {
    Set<RecordingId> stale = Staleness.of(lake, stored).keySet();
    Map<RecordingId, String> bases = Bases.of(series, recipe).byRecording();
    return options.reference() == null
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
