package io.myolake.lakehouse.internal.parquet;

import io.myolake.engine.internal.batch.ColumnType;
import io.myolake.engine.internal.batch.Columns;
import io.myolake.engine.internal.batch.TableSpec;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.types.Types;
import org.jspecify.annotations.Nullable;

/**
 * Puts rows that were read from a table into batches, whatever columns other engines have given it.
 */
public final class ReadRows {
  private static final int OBJECT_BYTES = 40;

  private ReadRows() {}

  /** The declaration of a table as it is now. */
  public static TableSpec<Record> of(FileLayout layout) {
    Columns<Record> columns = new Columns<>();
    layout
        .otherSchema
        .columns()
        .forEach(
            field ->
                columns.optional(
                    field.name(), ColumnType.AS_READ, "", row -> row.getField(field.name())));
    layout.lists.forEach(
        name ->
            columns.optional(
                name,
                ColumnType.FLOATS,
                "",
                row -> row.getField(name) instanceof List<?> list ? FloatList.values(list) : null));
    return columns
        .table(layout.table.name(), TableSpec.Source.ORIGINAL, TableSpec.Partitioning.NONE, "")
        .holding(
            row -> {
              long bytes = 0;
              for (Types.NestedField field : layout.otherSchema.columns()) {
                bytes += size(row.getField(field.name()));
              }
              return bytes;
            });
  }

  private static long size(@Nullable Object value) {
    long bytes = value == null ? 0 : OBJECT_BYTES;
    if (value instanceof Record record) {
      for (int i = 0; i < record.size(); i++) {
        bytes += size(record.get(i));
      }
    } else if (value instanceof Collection<?> items) {
      for (Object item : items) {
        bytes += size(item);
      }
    } else if (value instanceof Map<?, ?> map) {
      bytes += size(map.keySet()) + size(map.values());
    } else if (value instanceof ByteBuffer buffer) {
      bytes += buffer.remaining();
    } else if (value instanceof String text) {
      bytes += text.length();
    }
    return bytes;
  }
}
