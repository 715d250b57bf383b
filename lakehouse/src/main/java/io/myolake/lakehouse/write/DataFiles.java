package io.myolake.lakehouse.write;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.ContentFileParser;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Schema;
import org.apache.iceberg.StructLike;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.DataWriter;
import org.apache.iceberg.parquet.Parquet;
import org.apache.iceberg.types.Types;
import org.apache.iceberg.util.JsonUtil;
import org.jspecify.annotations.Nullable;

/** Writes rows as Parquet, and carries the descriptions of such files until they are committed. */
final class DataFiles {
  private DataFiles() {}

  /** The note becomes part of the file's name. */
  static DataFile write(
      Table table, @Nullable StructLike partition, Iterable<Record> rows, String note) {
    String location = FileName.location(table, partition, note);
    try {
      DataWriter<Record> writer =
          Parquet.writeData(table.io().newOutputFile(location))
              .forTable(table)
              .setAll(plainFloats(table.schema()))
              .withPartition(table.spec().isPartitioned() ? partition : null)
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

  static String toJson(Table table, DataFile file) {
    return ContentFileParser.toJson(file, table.spec());
  }

  static DataFile fromJson(Table table, String file) {
    return (DataFile) JsonUtil.parse(file, json -> ContentFileParser.fromJson(json, table.specs()));
  }

  static void writeAll(DataOutput out, List<String> files) throws IOException {
    out.writeInt(files.size());
    for (String file : files) {
      out.writeUTF(file);
    }
  }

  static List<String> readAll(DataInput in) throws IOException {
    List<String> files = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      files.add(in.readUTF());
    }
    return files;
  }
}
