package io.myolake.engine.internal;

import io.myolake.schemas.Recording;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.correction.Corrector;
import io.myolake.signal.correction.History;
import io.myolake.signal.correction.WholeSessions;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What correction learns of a subject while some frames are processed. Each history is read from
 * the state once and written back once, however many windows change it.
 */
public final class HistoryChanges {
  private final Before before;
  private final Map<String, History> changed = new HashMap<>();
  private final Map<String, WholeSessions> wholes = new HashMap<>();
  private boolean inTwoPasses;

  /** Has the histories as they were. */
  public interface Before {
    @Nullable History get(String key);
  }

  public HistoryChanges(Before before) {
    this.before = before;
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
    String key = keyStart(recording, stream.name()) + stream.modality() + template;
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
