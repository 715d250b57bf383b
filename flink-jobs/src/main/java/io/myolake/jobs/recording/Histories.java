package io.myolake.jobs.recording;

import io.myolake.schemas.Recording;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.correction.Corrector;
import io.myolake.signal.correction.History;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.util.FlinkRuntimeException;
import org.jspecify.annotations.Nullable;

/**
 * A subject's histories for correction, while one message is processed. Each is read from Flink's
 * state once and written back once, however many windows the message completes.
 */
public final class Histories {
  private final MapState<String, History> state;
  private final Map<String, History> open = new HashMap<>();

  public Histories(MapState<String, History> state) {
    this.state = state;
  }

  /** Sessions are corrected toward one another if they agree in device, placement and stream. */
  Corrector.Store of(Recording recording, StreamInfo stream) {
    String key =
        part(recording.device())
            + part(recording.placement())
            + part(stream.name())
            + stream.modality();
    return new Corrector.Store() {
      @Override
      public @Nullable History get() {
        History history = open.get(key);
        try {
          return history == null ? state.get(key) : history;
        } catch (Exception e) {
          throw new FlinkRuntimeException("Cannot read the state of correction", e);
        }
      }

      @Override
      public void put(History history) {
        open.put(key, history);
      }
    };
  }

  private static String part(@Nullable String text) {
    return text == null ? ":" : text.length() + ":" + text;
  }

  /** Writes back what has changed. */
  public void save() throws Exception {
    state.putAll(open);
  }
}
