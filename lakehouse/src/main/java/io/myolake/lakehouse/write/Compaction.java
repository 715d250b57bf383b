package io.myolake.lakehouse.write;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.rewrite.LandedRewrite;
import io.myolake.lakehouse.internal.rewrite.SmallFiles;
import java.io.IOException;

/**
 * Rewrites a table's rows into few files of one partition each, sorted by time. A damaged file is
 * noted, and left as it is.
 */
public final class Compaction {
  private Compaction() {}

  /** Rows that the live job appends meanwhile are left for the next time. */
  public static void run(Lake lake, LakeTable name) throws IOException {
    LandedRewrite.run(lake, name);
    SmallFiles.mergeAll(lake.table(name));
  }
}
