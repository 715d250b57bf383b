package io.myolake.runtime.internal.status;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.LakeTable;
import java.io.IOException;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/**
 * A lake that may not have been made yet. It is opened when it is needed, also after it has been
 * closed. Not for two threads at once.
 */
public final class LazyLake implements AutoCloseable {
  private final LakeAddress address;
  private @Nullable Lake lake;

  public LazyLake(LakeAddress address) {
    this.address = address;
  }

  /** Null until all its tables have been made. */
  public @Nullable Lake get() throws IOException {
    if (lake == null && Lake.existsIn(address)) {
      lake = Lake.open(address);
    }
    return lake != null && lake.has(LakeTable.WITHDRAWALS) ? lake : null;
  }

  /**
   * Fails if the warehouse is away. While no table changes, the catalog alone would not show that.
   */
  public void touchWarehouse() throws IOException {
    Lake open = get();
    if (open != null) {
      Table frames = open.table(LakeTable.FRAMES);
      Snapshot current = frames.currentSnapshot();
      if (current != null) {
        frames.io().newInputFile(current.manifestListLocation()).exists();
      }
    }
  }

  @Override
  public void close() {
    if (lake != null) {
      lake.close();
      lake = null;
    }
  }
}
