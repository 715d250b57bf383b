package io.myolake.engine.internal;

import io.myolake.schemas.Recording;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.correction.Corrector;
import io.myolake.signal.correction.History;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What correction learns of a subject while some frames are processed. Each history is read from
 * the state once and written back once, however many windows change it.
 */
public final class HistoryChanges {
  private final Before before;
  private final Map<String, History> changed = new HashMap<>();

  /** Has the histories as they were. */
  public interface Before {
    @Nullable History get(String key);
  }

  public HistoryChanges(Before before) {
    this.before = before;
  }

  /** Sessions are corrected toward one another if they agree in device, placement and stream. */
  Corrector.Store of(Recording recording, StreamInfo stream) {
    String key = SeriesKeys.of(recording) + SeriesKeys.part(stream.name()) + stream.modality();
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
