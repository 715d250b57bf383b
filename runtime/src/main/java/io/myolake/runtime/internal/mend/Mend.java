package io.myolake.runtime.internal.mend;

import io.myolake.agent.source.Survey;
import io.myolake.jobs.reprocess.internal.RecordingFrames;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.write.Origin;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.RecordingFacts;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One change to one recording.
 *
 * @param after null if the recording goes
 * @param frames null unless they are written anew
 * @param was the facts that change, as they were
 * @param becomes the same as they become
 */
public record Mend(
    Action action,
    StoredRecording before,
    @Nullable StoredRecording after,
    @Nullable Frames frames,
    Map<String, String> was,
    Map<String, String> becomes) {
  /** The facts that a prediction does not rest on. */
  private static final Set<String> NAMES = Set.of("session", "recording", "visit", "muscles");

  /** The kinds of change. */
  public enum Action {
    REPLACE,
    REMOVE,
    EXCLUDE,
    INCLUDE,
    SET,
    END;

    /** Whether the frames that are stored go. */
    boolean dropsFrames() {
      return this == REPLACE || this == REMOVE || this == SET;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A recording's new frames, in order. They may be read several times. */
  public interface Frames {
    /**
     * Their recording and series are yet to be set. The stored ones are those of the recording's
     * subject so far.
     */
    void read(RecordingFrames stored, StoredFrames.Sink sink) throws IOException;
  }

  /**
   * Says what is to be done, from what a lake holds. It is asked again once the live job has
   * stopped adding to that.
   */
  public interface Planner {
    List<Mend> plan(Lake lake) throws IOException;

    /** Whether a home without tables just has nothing to change. */
    default boolean needsNoTables() {
      return false;
    }

    /** Adds what the changes need to the lake, before they are made. */
    default void prepare(LakeAddress lake) throws IOException {}
  }

  /** Its names afterwards, or its last. */
  public RecordingId id() {
    return (after == null ? before : after).id();
  }

  /** Whether the models' answers for it would have been the same. */
  boolean keepsPredictions() {
    return action == Action.SET && NAMES.containsAll(becomes.keySet());
  }

  /** A recording with other facts, in the same place and under the same recipe. */
  static StoredRecording with(StoredRecording stored, Recording recording) {
    return new StoredRecording(
        recording,
        stored.recipe(),
        stored.arrival(),
        stored.basis(),
        stored.totals(),
        stored.ended());
  }

  public static Mend remove(StoredRecording stored) {
    return new Mend(Action.REMOVE, stored, null, null, RecordingEdit.describe(stored), Map.of());
  }

  /** With null for the reason, it is included again. */
  public static Mend exclude(StoredRecording stored, @Nullable String reason) {
    return new Mend(
        reason == null ? Action.INCLUDE : Action.EXCLUDE,
        stored,
        with(stored, RecordingFacts.with(stored.recording(), RecordingFacts.EXCLUDED, reason)),
        null,
        Map.of(
            "excluded", stored.recording().attributes().getOrDefault(RecordingFacts.EXCLUDED, "")),
        Map.of("excluded", Objects.toString(reason, "")));
  }

  public static Mend end(StoredRecording stored) {
    return new Mend(
        Action.END,
        stored,
        new StoredRecording(
            stored.recording(), stored.recipe(), stored.arrival(), stored.basis(), List.of(), true),
        null,
        Map.of("ended", "false"),
        Map.of("ended", "true"));
  }

  /** The recipe is the id of one that the lake has. */
  public static Mend replace(StoredRecording stored, Survey survey, String recipe) {
    Recording recording =
        RecordingFacts.with(
            survey.recording(),
            RecordingFacts.EXCLUDED,
            stored.recording().attributes().get(RecordingFacts.EXCLUDED));
    StoredRecording after =
        new StoredRecording(recording, recipe, stored.arrival(), stored.basis(), List.of(), true);
    Map<String, String> becomes = RecordingEdit.describe(after);
    becomes.put(
        "samples",
        survey.streams().stream()
            .map(stream -> String.valueOf(stream.samples()))
            .collect(Collectors.joining(",")));
    // Its frames do not pass through Kafka, so that the old ones stay until all the new are stored.
    Origin origin = new Origin("replace", 0, Instant.now().truncatedTo(ChronoUnit.MILLIS));
    return of(
        Action.REPLACE,
        stored,
        after,
        (old, sink) -> survey.send(frame -> sink.accept(new StoredFrames.Stored(frame, origin, 0))),
        RecordingEdit.describe(stored),
        becomes);
  }

  /** With only those of the facts that differ. */
  static Mend of(
      Action action,
      StoredRecording before,
      StoredRecording after,
      Frames frames,
      Map<String, String> was,
      Map<String, String> becomes) {
    Map<String, String> from = new TreeMap<>();
    Map<String, String> to = new TreeMap<>();
    Stream.concat(was.keySet().stream(), becomes.keySet().stream())
        .filter(fact -> !was.getOrDefault(fact, "").equals(becomes.getOrDefault(fact, "")))
        .forEach(
            fact -> {
              from.put(fact, was.getOrDefault(fact, ""));
              to.put(fact, becomes.getOrDefault(fact, ""));
            });
    return new Mend(action, before, after, frames, from, to);
  }
}
