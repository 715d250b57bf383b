package io.myolake.runtime.internal.status;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.backup.BackupLog;
import io.myolake.training.internal.FailingModel;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/**
 * The models in trouble, and the backups, of a lake. It reads them again only when they have
 * changed.
 */
public final class Watchlist {
  private static final List<LakeTable> TABLES =
      List.of(LakeTable.MODEL_HEALTH, LakeTable.PROMOTIONS, LakeTable.BACKUPS);

  private List<Long> seen = List.of();
  private volatile List<FailingModel> troubles = List.of();
  private volatile @Nullable Map<String, Instant> backups;

  public synchronized void refresh(Lake lake) throws IOException {
    List<Long> now =
        TABLES.stream()
            .map(
                name ->
                    Optional.of(name)
                        .filter(lake::has)
                        .map(lake::table)
                        .map(Table::currentSnapshot)
                        .map(Snapshot::snapshotId)
                        .orElse(0L))
            .toList();
    if (!now.equals(seen)) {
      troubles = FailingModel.all(lake);
      backups = BackupLog.all(lake);
      seen = now;
    }
  }

  /**
   * A promoted model that does not work in a subject's latest session.
   *
   * @param unmatched whether it cannot read the session at all; otherwise it needs calibration
   */
  public record ModelTrouble(
      String study, String subject, String name, String session, boolean unmatched) {}

  /** As of the last refresh. */
  public List<ModelTrouble> models() {
    return troubles.stream()
        .map(
            each ->
                new ModelTrouble(
                    each.subject().study(),
                    each.subject().name(),
                    each.name(),
                    each.session(),
                    each.unmatched()))
        .toList();
  }

  List<FailingModel> troubles() {
    return troubles;
  }

  /** The time that the backup in a place reaches; empty until the lake has been read. */
  Optional<Instant> backup(String place) {
    return Optional.ofNullable(backups)
        .map(all -> all.getOrDefault(BackupLog.place(place), Instant.EPOCH));
  }
}
