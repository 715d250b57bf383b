package io.myolake.lakehouse.write;

import io.myolake.lakehouse.internal.FileContents;
import java.io.BufferedInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.iceberg.ContentFileParser;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.util.JsonUtil;

/** Carries the descriptions of data files until they are committed. */
final class DataFileJson {

  private DataFileJson() {}

  static String toJson(Table table, DataFile file) {
    return ContentFileParser.toJson(file, FileContents.spec(table, file));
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
