package io.myolake.jobs.recording;

import io.myolake.engine.internal.HistoryChanges;
import io.myolake.signal.correction.History;
import java.util.Map;
import org.apache.flink.util.FlinkRuntimeException;
import org.jspecify.annotations.Nullable;

/**
 * A subject's histories for correction, while one message is processed.
 *
 * @deprecated processing has moved to the module engine. Store recordings with {@code
 *     io.myolake.runtime.StudyHome}
 */
@Deprecated
public final class Histories {
  final HistoryChanges changes;

  /** Has the histories as they were before. */
  public interface Source {
    /** Null if there is none. */
    @Nullable History get(String key) throws Exception;
  }

  public Histories(Source state) {
    changes =
        new HistoryChanges(
            key -> {
              try {
                return state.get(key);
              } catch (Exception e) {
                throw new FlinkRuntimeException("Cannot read the state of correction", e);
              }
            });
  }

  /** What must be written back. */
  public Map<String, History> changed() {
    return changes.changed();
  }
}
