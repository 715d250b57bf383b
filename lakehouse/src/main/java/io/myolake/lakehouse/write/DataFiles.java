package io.myolake.lakehouse.write;

import java.io.BufferedInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.iceberg.ContentFileParser;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.StructLike;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.util.JsonUtil;
import org.jspecify.annotations.Nullable;

/** Writes rows as Parquet, and carries the descriptions of such files until they are committed. */
final class DataFiles {
  private static final long ROW_GROUP_BYTES = 64 << 20;

  private DataFiles() {}

  /** There must be a row. The note becomes part of the file's name. */
  static DataFile write(
      Table table, @Nullable StructLike partition, Iterable<Record> rows, String note) {
    FileLayout layout = new FileLayout(table);
    try (ParquetFile file = new ParquetFile(layout, partition, note)) {
      List<PackedRow> group = new ArrayList<>();
      long bytes = 0;
      for (Record row : rows) {
        if (bytes > ROW_GROUP_BYTES) {
          file.add(group);
          group.clear();
          bytes = 0;
        }
        PackedRow packed = PackedRow.of(layout, row, null);
        group.add(packed);
        bytes += packed.bytes();
      }
      file.add(group);
      return file.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String toJson(Table table, DataFile file) {
    return ContentFileParser.toJson(file, table.spec());
  }

  static DataFile fromJson(Table table, String file) {
    return (DataFile) JsonUtil.parse(file, json -> ContentFileParser.fromJson(json, table.specs()));
  }

  /** Opens a file that begins with its version, after that. */
  static DataInputStream open(Table table, String location, int newest) throws IOException {
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(table.io().newInputFile(location).newStream()));
    try {
      int version = in.readUnsignedByte();
      if (version > newest) {
        throw new IOException(
            "Cannot read " + location + " of version " + version + ": upgrade Myolake");
      }
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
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
