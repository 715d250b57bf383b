package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.SnapshotUpdate;
import org.apache.iceberg.TableScan;

/**
 * Runs tasks at once. Iceberg looks for the results of its own pool every 10 ms, which is most of a
 * small commit's time.
 */
public final class SameThreadExecutor extends AbstractExecutorService {
  private static final int MANY_FILES = 2000;

  private SameThreadExecutor() {}

  public static <T extends SnapshotUpdate<T>> T runs(T update) {
    return update
        .scanManifestsWith(new SameThreadExecutor())
        .writeManifestsWith(new SameThreadExecutor(), 1);
  }

  /** The scan, planned on this thread if its table is small and on this computer. */
  public static TableScan plans(TableScan scan) {
    Snapshot snapshot = scan.snapshot();
    boolean small =
        snapshot != null
            && Long.parseLong(
                    snapshot.summary().getOrDefault(SnapshotSummary.TOTAL_DATA_FILES_PROP, "0"))
                < MANY_FILES;
    return small && WarehouseIo.of(scan.table()).path(scan.table().location()).isPresent()
        ? scan.planWith(new SameThreadExecutor())
        : scan;
  }

  @Override
  public void execute(Runnable task) {
    task.run();
  }

  @Override
  public void shutdown() {}

  @Override
  public List<Runnable> shutdownNow() {
    return List.of();
  }

  @Override
  public boolean isShutdown() {
    return false;
  }

  @Override
  public boolean isTerminated() {
    return false;
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) {
    return false;
  }
}
