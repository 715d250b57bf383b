package io.myolake.lakehouse.write;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Schema;
import org.apache.iceberg.StructLike;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.DataWriter;
import org.apache.iceberg.parquet.Parquet;
import org.apache.iceberg.types.Types;
import org.jspecify.annotations.Nullable;

/** Writes rows as Parquet. */
final class DataFiles {
  private DataFiles() {}

  /** The file's name is random and holds no partition values, since those are users' text. */
  static DataFile write(Table table, @Nullable StructLike partition, List<Record> rows) {
    String name = UUID.randomUUID() + ".parquet";
    String location = table.locationProvider().newDataLocation(name.substring(0, 2) + "/" + name);
    try {
      DataWriter<Record> writer =
          Parquet.writeData(table.io().newOutputFile(location))
              .forTable(table)
              .setAll(plainFloats(table.schema()))
              .withPartition(partition)
              .createWriterFunc(RowWriter::new)
              .build();
      try (writer) {
        writer.write(rows);
      }
      return writer.toDataFile();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Features hardly repeat and are never searched: a dictionary and bounds would double the work.
   */
  private static Map<String, String> plainFloats(Schema schema) {
    Map<String, String> settings = new HashMap<>();
    for (Types.NestedField column : schema.columns()) {
      if (column.type().isListType()
          && column.type().asListType().elementType().equals(Types.FloatType.get())) {
        settings.put(
            TableProperties.PARQUET_DICT_ENCODING_ENABLED_COLUMN_PREFIX
                + column.name()
                + ".element",
            "false");
        settings.put(
            TableProperties.PARQUET_COLUMN_STATS_ENABLED_PREFIX + column.name() + ".element",
            "false");
      }
    }
    return settings;
  }
}
