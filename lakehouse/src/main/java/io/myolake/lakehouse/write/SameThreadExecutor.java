package io.myolake.lakehouse.write;

import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.iceberg.SnapshotUpdate;

/**
 * Runs tasks at once. Iceberg looks for the results of its own pool every 10 ms, which is most of a
 * small commit's time.
 */
final class SameThreadExecutor extends AbstractExecutorService {
  private SameThreadExecutor() {}

  static <T extends SnapshotUpdate<T>> T runs(T update) {
    return update
        .scanManifestsWith(new SameThreadExecutor())
        .writeManifestsWith(new SameThreadExecutor(), 1);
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
