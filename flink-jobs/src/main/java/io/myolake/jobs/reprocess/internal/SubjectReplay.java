package io.myolake.jobs.reprocess.internal;

import static java.util.Objects.requireNonNull;

import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.lakehouse.write.Change;
import io.myolake.lakehouse.write.Swap;
import io.myolake.schemas.RecordingId;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Replaces the derived rows of some of a subject's recordings by those that their stored frames
 * give.
 */
public final class SubjectReplay implements Closeable {

  private static final List<String> NAMES = List.of("study", "subject", "session", "recording");

  private final Lake lake;
  private final Subject subject;
  private final ReprocessJob.Options options;
  private final Extent extent;
  private final SubjectDerivation derivation;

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
    Map<RecordingId, StoredRecording> all = StoredRecording.ofSubjects(lake, recordings);
    derivation = new SubjectDerivation(lake, subject, all.values(), extent);
    String given = options.recipe();
    for (RecordingId id : recordings) {
      derivation.choose(
          id,
          given != null ? KnownRecipes.of(given).id() : requireNonNull(all.get(id)).recipe(),
          List.of());
    }
  }

  /** Writes the new files, and gives the swap that would put them in place. */
  public Swap run(Runnable recordingDone) throws IOException {
    Swap swap = new Swap();
    // Before the frames are listed: a frame that comes late from now on must stay noted as such.
    dropOldRows(swap);
    renewLosses(swap);
    derivation.with(options.reference(), recordingDone);
    derivation.run(new StoredFrames(lake, subject)::read, swap);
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
          RecordingId id = loss.recording();
          List<String> recipes = id == null ? List.of() : derivation.recipes(id);
          return !recipes.isEmpty()
              && extent.has(loss.table())
              && (loss.frames() != null
                  || recipes.stream().anyMatch(recipe -> recipe.equals(loss.recipe()))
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
                .drop(subject.rows(), NAMES, row -> !derivation.recipes(row.id()).isEmpty()));
      } else if (table.isByRecipe() || table == LakeTable.REJECTS) {
        swap.add(
            new Change(lake, table)
                .drop(
                    subject.rows(),
                    Stream.concat(NAMES.stream(), Stream.of("recipe")).toList(),
                    row -> {
                      String recipe = row.optional("recipe", String.class);
                      List<String> next = recipe == null ? List.of() : derivation.recipes(row.id());
                      return !next.isEmpty() && (options.dropsOthers() || next.contains(recipe));
                    }));
      }
    }
  }

  @Override
  public void close() throws IOException {
    derivation.close();
  }
}
