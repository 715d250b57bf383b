package io.myolake.jobs.recording;

import io.myolake.schemas.Recording;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.correction.Corrector;
import io.myolake.signal.correction.History;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.util.FlinkRuntimeException;
import org.jspecify.annotations.Nullable;

/**
 * A subject's histories for correction, while one message is processed. Each is read from Flink's
 * state once and written back once, however many windows the message completes.
 */
public final class Histories {
  private final Source state;
  private final Map<String, History> changed = new HashMap<>();

  /** Has the histories as they were before. */
  public interface Source {
    /** Null if there is none. */
    @Nullable History get(String key) throws Exception;
  }

  public Histories(Source state) {
    this.state = state;
  }

  /** Sessions are corrected toward one another if they agree in device, placement and stream. */
  Corrector.Store of(Recording recording, StreamInfo stream) {
    String key = Series.of(recording).key() + Series.part(stream.name()) + stream.modality();
    return new Corrector.Store() {
      @Override
      public @Nullable History get() {
        History history = changed.get(key);
        try {
          return history == null ? state.get(key) : history;
        } catch (Exception e) {
          throw new FlinkRuntimeException("Cannot read the state of correction", e);
        }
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
