package io.myolake.engine.internal;

import io.myolake.schemas.Recording;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.correction.Corrector;
import io.myolake.signal.correction.History;
import io.myolake.signal.correction.WholeSessions;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What correction learns of a subject while some frames are processed. Each history is read from
 * the state once and written back once, however many windows change it.
 */
public final class HistoryChanges {
  private final Before before;
  private final Map<String, History> changed;

  /** Ends each key. */
  private final String ending;

  private final Map<String, WholeSessions> wholes = new HashMap<>();
  private boolean inTwoPasses;

  /** Has the histories as they were. */
  public interface Before {
    @Nullable History get(String key);
  }

  public HistoryChanges(Before before) {
    this(before, new HashMap<>(), "");
  }

  private HistoryChanges(Before before, Map<String, History> changed, String ending) {
    this.before = before;
    this.changed = changed;
    this.ending = ending;
  }

  /** The part of it that belongs to a further recipe of the study. */
  HistoryChanges ofOtherRecipe(String recipe) {
    return new HistoryChanges(before, changed, "|" + recipe);
  }

  /** What it has learned, as the live job keeps it for a further recipe. */
  public Map<String, History> asOfOtherRecipe(String recipe) {
    String other = ofOtherRecipe(recipe).ending;
    return changed.entrySet().stream()
        .collect(Collectors.toMap(each -> each.getKey() + other, Map.Entry::getValue));
  }

  /**
   * For a series that is replayed from its start, and then again so that each session is corrected
   * by all of it, as {@link WholeSessions} says.
   */
  public static HistoryChanges forWholeSessions() {
    HistoryChanges changes = new HistoryChanges(key -> null);
    changes.inTwoPasses = true;
    return changes;
  }

  /** Says that the first pass has had a session's last recording. */
  public void endSession(String session) {
    wholes.values().forEach(whole -> whole.end(session));
  }

  /** Ends the first pass. */
  public void rewind() {
    wholes.forEach(
        (key, whole) -> {
          whole.rewind();
          Optional.ofNullable(whole.get()).ifPresent(history -> changed.put(key, history));
        });
  }

  /**
   * What has been learned of the stream of some name, if anything, under a recipe without a
   * template.
   */
  public Optional<History> learned(Recording recording, String stream) {
    String start = keyStart(recording, stream);
    return changed.entrySet().stream()
        .filter(each -> each.getKey().startsWith(start))
        .min(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue);
  }

  private static String keyStart(Recording recording, String stream) {
    return SeriesKeys.of(recording) + SeriesKeys.part(stream);
  }

  /**
   * Sessions are corrected toward one another if they agree in device, placement and stream.
   *
   * @param template tells the histories of templates apart; empty for the subject's own reference
   */
  Corrector.Store of(Recording recording, StreamInfo stream, String template) {
    String key = keyStart(recording, stream.name()) + stream.modality() + template + ending;
    if (inTwoPasses) {
      return wholes.computeIfAbsent(key, unused -> new WholeSessions());
    }
    return new Corrector.Store() {
      @Override
      public @Nullable History get() {
        History history = changed.get(key);
        return history == null ? before.get(key) : history;
      }

      @Override
      public void put(History history) {
        changed.put(key, history);
      }
    };
  }

  /** What must be written back. */
  public Map<String, History> changed() {
    return changed;
  }
}
