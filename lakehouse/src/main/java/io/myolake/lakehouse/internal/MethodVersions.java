package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.TableRow;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.iceberg.expressions.Expressions;

/** The version of correction's method that rows rest on. */
public final class MethodVersions {
  private MethodVersions() {}

  /** That of a row with the column method_version, which the first version did not write. */
  public static int of(TableRow row) {
    return Objects.requireNonNullElse(row.optional("method_version", Integer.class), 1);
  }

  /**
   * The recordings from before a version, of the subjects to whom some belong and perhaps of
   * others.
   */
  public static Set<RecordingId> before(int version, Lake lake, Collection<RecordingId> ids)
      throws IOException {
    return lake
        .rows(
            LakeTable.RECORDINGS,
            Expressions.in("subject", ids.stream().map(RecordingId::subject).distinct().toList()))
        .stream()
        .filter(row -> of(row) < version)
        .map(TableRow::id)
        .collect(Collectors.toSet());
  }
}
