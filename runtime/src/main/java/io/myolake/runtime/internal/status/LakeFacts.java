package io.myolake.runtime.internal.status;

import io.myolake.dashboard.Observer;
import io.myolake.dashboard.Status;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.study.MendedNames;
import io.myolake.lakehouse.upkeep.Withdrawal;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.Snapshot;

/**
 * What takes longer to learn from a lake.
 *
 * @param lost the rows of the last day that stand for messages which Kafka deleted unread
 * @param rejected the other whole messages of the last day in rejects
 */
public record LakeFacts(
    Map<String, Long> rows,
    List<Status.Stale> stale,
    List<Refusal> lost,
    List<Refusal> rejected,
    List<Withdrawal> withdrawals,
    MendedNames mended) {
  public static final LakeFacts NONE =
      new LakeFacts(Map.of(), List.of(), List.of(), List.of(), List.of(), MendedNames.NONE);
  static final Duration RECENT = Duration.ofDays(1);

  record Refusal(String place, String reason) {
    @Override
    public String toString() {
      return place + ": " + reason;
    }
  }

  public static LakeFacts of(
      Lake lake, Observer.Staleness staleness, RecentRejects rejects, Instant now)
      throws IOException {
    Map<String, Long> rows = new LinkedHashMap<>();
    for (LakeTable name :
        List.of(
            LakeTable.RECORDINGS,
            LakeTable.FRAMES,
            LakeTable.FEATURES,
            LakeTable.PREDICTIONS,
            LakeTable.REJECTS)) {
      Snapshot current = lake.table(name).currentSnapshot();
      rows.put(
          name.toString(),
          current == null
              ? 0
              : Long.parseLong(current.summary().getOrDefault("total-records", "0")));
    }
    List<Status.Stale> stale = new ArrayList<>();
    staleness
        .of(lake)
        .forEach(
            (id, reason) ->
                stale.add(
                    new Status.Stale(
                        id.study(), id.subject(), id.session(), id.name(), reason.toString())));
    rejects.refresh(lake, now);
    return new LakeFacts(
        rows,
        stale,
        rejects.lost(),
        rejects.rejected(),
        Withdrawal.all(lake),
        MendedNames.of(lake));
  }
}
