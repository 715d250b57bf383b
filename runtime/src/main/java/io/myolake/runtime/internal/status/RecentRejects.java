package io.myolake.runtime.internal.status;

import io.myolake.engine.internal.table.RejectTable;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.AddedRows;
import io.myolake.runtime.internal.status.LakeFacts.Refusal;
import io.myolake.schemas.Topics;
import java.io.IOException;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps the latest whole messages of the last day in rejects, and reads only what is added. */
public final class RecentRejects {
  private static final List<String> COLUMNS = List.of("place", "reason", "arrival_time");

  /** Of each kind. */
  private static final int MOST = 1000;

  private final AddedRows added = new AddedRows(LakeTable.REJECTS, COLUMNS);
  private final Map<Refusal, Instant> lost = new LinkedHashMap<>();
  private final Map<Refusal, Instant> rejected = new LinkedHashMap<>();
  private boolean known;

  void refresh(Lake lake, Instant now) throws IOException {
    Instant since = now.minus(LakeFacts.RECENT);
    lost.values().removeIf(time -> !time.isAfter(since));
    rejected.values().removeIf(time -> !time.isAfter(since));
    boolean onlyAdded = known;
    known = false;
    if (!added.next(lake, row -> take(row, since)) || !onlyAdded) {
      lost.clear();
      rejected.clear();
      lake.scan(LakeTable.REJECTS, COLUMNS, row -> take(row, since));
    }
    known = true;
  }

  private void take(TableRow row, Instant since) {
    Refusal refusal = new Refusal(row.text("place"), row.text("reason"));
    Instant time = row.time("arrival_time");
    if (Topics.FRAMES.matcher(refusal.place()).matches() && time.isAfter(since)) {
      Map<Refusal, Instant> kind = refusal.reason().startsWith(RejectTable.LOST) ? lost : rejected;
      kind.put(refusal, time);
      if (kind.size() > MOST) {
        Iterator<Refusal> oldest = kind.keySet().iterator();
        oldest.next();
        oldest.remove();
      }
    }
  }

  List<Refusal> lost() {
    return List.copyOf(lost.keySet());
  }

  List<Refusal> rejected() {
    return List.copyOf(rejected.keySet());
  }
}
