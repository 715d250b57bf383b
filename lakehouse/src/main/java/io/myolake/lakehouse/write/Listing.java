package io.myolake.lakehouse.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.Landing;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.iceberg.Table;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.io.FileInfo;
import org.apache.iceberg.io.SupportsPrefixOperations;

/**
 * A file that describes the data files which one writer has written for one table and checkpoint. A
 * commit can name it before they are written, so the writer need not wait for them.
 */
public final class Listing {
  private static final int VERSION = 1;
  private static final Pattern LOCATION = Pattern.compile("landed/[\\w-]+\\.parquet");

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

  /**
   * Deletes those that a killed job has left, and that have a file of the subject, or a landed one
   * that is gone.
   */
  public static void erase(Table table, Subject subject) throws IOException {
    String folder = FileName.folder(table, subject);
    String own = folder.substring(folder.lastIndexOf('/')) + "/";
    for (FileInfo listing :
        ((SupportsPrefixOperations) table.io()).listPrefix(table.location() + "/metadata/")) {
      if (listing.location().endsWith(FileName.LISTING)) {
        String text;
        try (InputStream in = table.io().newInputFile(listing.location()).newStream()) {
          text = new String(in.readAllBytes(), UTF_8);
        } catch (NotFoundException e) {
          // The running job has published it.
          continue;
        }
        if (text.contains(own)
            || LOCATION
                .matcher(text)
                .results()
                .anyMatch(
                    file ->
                        Landing.isGone(
                            table, table.locationProvider().newDataLocation(file.group())))) {
          table.io().deleteFile(listing.location());
        }
      }
    }
  }
}
