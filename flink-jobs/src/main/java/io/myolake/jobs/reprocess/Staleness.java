package io.myolake.jobs.reprocess;

import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.jobs.recording.Series;
import io.myolake.jobs.reprocess.internal.ReplayOrder;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.CorrectionMode;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Why a recording's derived rows are not those that reprocessing would give. */
public enum Staleness {
  LATE_FRAME("a frame came after its turn"),
  AFTER_LATE_FRAME("correction learned from an earlier recording that lacked a frame"),
  BASIS("it was corrected with another reference, order of recordings or recipe before it");

  private final String reason;

  Staleness(String reason) {
    this.reason = reason;
  }

  /**
   * Those of some recordings that are whole and stale. They must be all that their subjects have.
   */
  public static Map<RecordingId, Staleness> of(Lake lake, Collection<StoredRecording> recordings)
      throws IOException {
    Set<RecordingId> late = new HashSet<>();
    lake.rows(LakeTable.LATE_FRAMES).forEach(row -> late.add(row.id()));
    Map<String, String> recipes = Recipes.all(lake);
    Map<RecordingId, Staleness> stale = new LinkedHashMap<>();
    for (List<StoredRecording> series : ReplayOrder.of(recordings, null).values()) {
      Map<String, String> bases = new HashMap<>();
      series.forEach(stored -> bases.put(stored.recipe(), Series.NO_BASIS));
      boolean afterLate = false;
      for (StoredRecording stored : series) {
        String recipe = recipes.get(stored.recipe());
        boolean corrected =
            recipe != null
                && KnownRecipes.of(recipe).correction() != CorrectionMode.NONE
                && stored.totals().stream().anyMatch(totals -> totals.windows() > 0);
        if (stored.ended() && late.contains(stored.id())) {
          stale.put(stored.id(), LATE_FRAME);
          afterLate = true;
        } else if (corrected && (afterLate || !stored.basis().equals(bases.get(stored.recipe())))) {
          stale.put(stored.id(), afterLate ? AFTER_LATE_FRAME : BASIS);
        }
        bases.replaceAll((id, basis) -> Series.basisAfter(basis, stored.id(), id));
      }
    }
    return stale;
  }

  @Override
  public String toString() {
    return reason;
  }
}
