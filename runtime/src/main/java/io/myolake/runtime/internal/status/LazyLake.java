package io.myolake.runtime.internal.status;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.LakeTable;
import java.io.IOException;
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

  @Override
  public void close() {
    if (lake != null) {
      lake.close();
      lake = null;
    }
  }
}
