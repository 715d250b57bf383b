package io.myolake.lakehouse.internal.damage;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.SequenceRanges;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Which frames of a recording the table's sound files have. */
public final class FramesLeft {
  private final SequenceRanges numbers = new SequenceRanges();
  private boolean hasLast;
  private long latestArrival = -1;
  private long series;
  private boolean unread;
  private boolean ended;

  private FramesLeft() {}

  /** Those of one recording. */
  public static FramesLeft of(Lake lake, RecordingId id) throws IOException {
    FramesLeft left = new FramesLeft();
    left.unread =
        !SoundRows.scan(
            lake,
            LakeTable.FRAMES,
            Subject.rowsOf(id),
            List.of("sequence", "last", "arrival", "series"),
            row -> {
              if (row.id().equals(id)) {
                left.add(row);
              }
            });
    SoundRows.scan(
        lake,
        LakeTable.TOTALS,
        Subject.rowsOf(id),
        List.of(),
        row -> left.ended |= row.id().equals(id));
    SoundRows.scan(
        lake,
        LakeTable.LATE_FRAMES,
        Subject.rowsOf(id),
        List.of("last"),
        row -> left.ended |= row.id().equals(id) && row.is("last"));
    return left;
  }

  /** Those of a subject's recordings whose frames have an attribute. */
  public static Set<RecordingId> withAttribute(Lake lake, Subject subject, String name)
      throws IOException {
    Set<RecordingId> ids = new HashSet<>();
    SoundRows.scan(
        lake,
        LakeTable.FRAMES,
        subject.rows(),
        List.of("attributes"),
        row -> {
          if (row.map("attributes", String.class).containsKey(name)) {
            ids.add(row.id());
          }
        });
    return ids;
  }

  /** Whether the job has seen its last frame, which may have been lost since. */
  boolean hasEnded() {
    return ended;
  }

  /** Takes a row of frames, and says whether it is new. */
  boolean add(TableRow row) {
    if (numbers.contains(row.whole("sequence"))) {
      return false;
    }
    numbers.add(row.whole("sequence"));
    hasLast |= row.is("last");
    series = row.whole("series");
    latestArrival = Math.max(latestArrival, row.whole("arrival"));
    return true;
  }

  /** Their numbers. */
  public SequenceRanges numbers() {
    return numbers;
  }

  /** The numbering that those belong to, if there are any. */
  public long series() {
    return series;
  }

  /** Whether a damaged file may have more. */
  public boolean mayBeMore() {
    return unread;
  }

  /** Whether the frame that ends the recording is among them. */
  public boolean hasLast() {
    return hasLast;
  }

  /** The highest of their numbers among their subject's frames; -1 if there are none. */
  long latestArrival() {
    return latestArrival;
  }

  /** The runs that are missing before the highest. */
  public List<Loss.Frames> holes() {
    return numbers.holes().entrySet().stream()
        .map(hole -> new Loss.Frames(hole.getKey(), hole.getValue()))
        .toList();
  }

  /** All that may have followed the highest. */
  Loss.Frames tail() {
    return new Loss.Frames(numbers.end(), Loss.Frames.TO_THE_END);
  }

  /** What is still missing of a loss of frames. */
  List<Loss.Frames> stillMissing(Loss.Frames lost) {
    // An open recording that has gone on shows how far a loss has reached.
    boolean lacksTail =
        !hasLast
            && (ended || numbers.end() <= lost.first() || lost.end() != Loss.Frames.TO_THE_END);
    return Stream.concat(holes().stream(), lacksTail ? Stream.of(tail()) : Stream.empty())
        .map(
            run ->
                new Loss.Frames(
                    Math.max(run.first(), lost.first()), Math.min(run.end(), lost.end())))
        .filter(run -> run.first() < run.end())
        .toList();
  }
}
