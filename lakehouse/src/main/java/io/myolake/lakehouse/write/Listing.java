package io.myolake.lakehouse.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.lakehouse.Subject;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.FileInfo;
import org.apache.iceberg.io.SupportsPrefixOperations;

/**
 * A file that describes the data files which one writer has written for one table and checkpoint. A
 * commit can name it before they are written, so the writer need not wait for them.
 */
public final class Listing {
  private static final int VERSION = 1;

  private Listing() {}

  /** The files are in Iceberg's JSON form. */
  static void write(Table table, String location, List<String> files) throws IOException {
    try (DataOutputStream out = new DataOutputStream(table.io().newOutputFile(location).create())) {
      out.writeByte(VERSION);
      DataFileJson.writeAll(out, files);
    }
  }

  static List<String> read(Table table, String location) throws IOException {
    try (DataInputStream in = DataFileJson.open(table, location, VERSION)) {
      return DataFileJson.readAll(in);
    }
  }

  /** Deletes those that a killed job has left, and that have a file of the subject. */
  public static void erase(Table table, Subject subject) throws IOException {
    String folder = FileName.folder(table, subject);
    String own = folder.substring(folder.lastIndexOf('/')) + "/";
    for (FileInfo listing :
        ((SupportsPrefixOperations) table.io()).listPrefix(table.location() + "/metadata/")) {
      if (listing.location().endsWith(FileName.LISTING)) {
        String text;
        try (InputStream in = table.io().newInputFile(listing.location()).newStream()) {
          text = new String(in.readAllBytes(), UTF_8);
        }
        if (text.contains(own)) {
          table.io().deleteFile(listing.location());
        }
      }
    }
  }
}
