package io.myolake.lakehouse.internal.damage;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.write.Change;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/**
 * A row of losses: something that went with a damaged file and is not back. Repair writes it before
 * it takes the file out, so it also says what an interrupted repair has left to do.
 *
 * @param recipe that of rows which can be derived again
 * @param frames null unless they are frames
 */
public record Loss(
    @Nullable Subject subject,
    @Nullable RecordingId recording,
    LakeTable table,
    @Nullable String recipe,
    @Nullable Frames frames,
    String file,
    long fileRows,
    Instant found) {
  /**
   * A run of a recording's frames.
   *
   * @param end the number after the last; {@link #TO_THE_END} if that is not known
   */
  public record Frames(long first, long end) {
    /** Stands for all that followed. */
    public static final long TO_THE_END = Long.MAX_VALUE;

    @Override
    public String toString() {
      return end == TO_THE_END
          ? "frames from " + first + " to the end"
          : end == first + 1 ? "frame " + first : "frames " + first + " to " + (end - 1);
    }
  }

  /** All that stand. */
  public static List<Loss> all(Lake lake) throws IOException {
    return lake.has(LakeTable.LOSSES)
        ? lake.rows(LakeTable.LOSSES).stream().map(Loss::of).toList()
        : List.of();
  }

  /**
   * The same without the frames that are stored by now: those that were sent again, and those with
   * which an open recording has gone on.
   */
  public static List<Loss> stillMissing(Lake lake, Collection<Loss> losses) throws IOException {
    List<Loss> missing = new ArrayList<>();
    Map<RecordingId, FramesLeft> stored = new HashMap<>();
    for (Loss loss : losses) {
      if (loss.frames == null || loss.recording == null) {
        missing.add(loss);
        continue;
      }
      if (!stored.containsKey(loss.recording)) {
        stored.put(loss.recording, FramesLeft.of(lake, loss.recording));
      }
      FramesLeft left = requireNonNull(stored.get(loss.recording));
      (left.mayBeMore() ? List.of(loss.frames) : left.stillMissing(loss.frames))
          .forEach(run -> missing.add(loss.with(run)));
    }
    return missing;
  }

  /**
   * Begins a change that drops some of the rows, and keeps what is still missing of those of
   * frames.
   */
  public static Change renewing(Lake lake, Predicate<Loss> which) throws IOException {
    Change change = dropping(lake, which);
    stillMissing(lake, all(lake).stream().filter(which.and(loss -> loss.frames != null)).toList())
        .forEach(loss -> loss.addTo(change));
    return change;
  }

  /** The recordings that lack frames. */
  public static Set<RecordingId> lackingFrames(Lake lake) throws IOException {
    return all(lake).stream()
        .filter(loss -> loss.frames != null)
        .map(loss -> requireNonNull(loss.recording))
        .collect(Collectors.toSet());
  }

  static Loss of(TableRow row) {
    String subject = row.optional("subject", String.class);
    Long first = row.optional("first_sequence", Long.class);
    Long last = row.optional("last_sequence", Long.class);
    return new Loss(
        subject == null ? null : new Subject(row.text("study"), subject),
        row.optional("recording", String.class) == null ? null : row.id(),
        LakeTable.valueOf(row.text("table_name").toUpperCase(Locale.ROOT)),
        row.optional("recipe", String.class),
        first == null ? null : new Frames(first, last == null ? Frames.TO_THE_END : last + 1),
        row.text("file"),
        row.whole("file_rows"),
        row.time("found_time"));
  }

  static Change dropping(Lake lake, Predicate<Loss> which) throws IOException {
    return new Change(lake, LakeTable.LOSSES)
        .drop(Expressions.alwaysTrue(), List.of("*"), row -> which.test(of(row)));
  }

  void addTo(Change change) {
    change
        .row()
        .with("study", subject == null ? null : subject.study())
        .with("subject", subject == null ? null : subject.name())
        .with("session", recording == null ? null : recording.session())
        .with("recording", recording == null ? null : recording.name())
        .with("table_name", table.toString())
        .with("recipe", recipe)
        .with("first_sequence", frames == null ? null : frames.first)
        .with(
            "last_sequence",
            frames == null || frames.end == Frames.TO_THE_END ? null : frames.end - 1)
        .with("file", file)
        .with("file_rows", fileRows)
        .with("found_time", found)
        .add();
  }

  private Loss with(Frames fewer) {
    return new Loss(subject, recording, table, recipe, fewer, file, fileRows, found);
  }

  /** What is gone, and what brings it back. */
  public String describe() {
    if (frames != null) {
      return frames
          + ", with the damaged file "
          + file
          + ". Run the original file again, if there is one";
    }
    return recipe != null
        ? "rows of "
            + table
            + ", with the damaged file "
            + file
            + ". repair --yes derives them again, at the latest once the recording has ended"
        : "rows of " + table + ", with the damaged file " + file + ", which had " + fileRows;
  }
}
