package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import java.util.Arrays;
import java.util.List;

/** A lake of an earlier Myolake lacks the later tables, until something opens it for writing. */
public final class PresentTables {
  private PresentTables() {}

  /** Those that a lake has, in their order. */
  public static List<LakeTable> of(Lake lake) {
    return Arrays.stream(LakeTable.values()).filter(lake::has).toList();
  }
}
