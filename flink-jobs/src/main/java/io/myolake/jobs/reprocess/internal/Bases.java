package io.myolake.jobs.reprocess.internal;

import io.myolake.engine.internal.SeriesKeys;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.CorrectionMode;
import io.myolake.signal.recipe.Recipe;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The basis that each recording of a series has when all are replayed under one recipe.
 *
 * @param next that of a recording which the live job begins after them
 */
public record Bases(Map<RecordingId, String> byRecording, String next) {
  /** No recording has this basis, so one that is given it is stale. */
  public static final String MENDED = "mended";

  /** The series is in the order of {@link ReplayOrder}. */
  public static Bases of(List<StoredRecording> series, Recipe recipe) {
    Map<RecordingId, String> bases = new HashMap<>();
    Map<String, String> afterSession = new HashMap<>();
    String basis = SeriesKeys.NO_BASIS;
    for (StoredRecording each : series) {
      bases.put(each.id(), basis);
      basis = SeriesKeys.basisAfter(basis, each.id(), recipe.id());
      // One that is still open has more to teach, so what was fitted meanwhile is stale at its end.
      afterSession.merge(each.id().session(), basis + each.ended(), String::concat);
    }
    if (recipe.correction() == CorrectionMode.SESSION) {
      afterSession.replaceAll((session, after) -> SeriesKeys.ofWholeSession(after));
      bases.replaceAll((id, own) -> afterSession.getOrDefault(id.session(), own));
    }
    return new Bases(bases, basis);
  }
}
