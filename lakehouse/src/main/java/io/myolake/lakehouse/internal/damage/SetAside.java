package io.myolake.lakehouse.internal.damage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.parquet.DataFileCheck;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.iceberg.ContentFileParser;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.FileInfo;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.util.JsonUtil;

/**
 * The damaged files that repair has taken out of a table, in {@code TABLE/damaged}, for whoever can
 * make more of them. Beside each stands its entry in the table, as Iceberg's JSON, so that a
 * withdrawal finds it.
 */
public final class SetAside {
  private static final String ENTRY = ".json";

  private SetAside() {}

  /** Copies as much of a file as can be read. */
  static void keep(Table table, DataFile file) throws IOException {
    InputFile source = table.io().newInputFile(file.location());
    if (source.exists()) {
      String copy =
          DamageNotes.folder(table) + "/" + WarehouseIo.name(file.location()) + ".damaged";
      try (OutputStream out = table.io().newOutputFile(copy + ENTRY).createOrOverwrite()) {
        out.write(ContentFileParser.toJson(file, FileContents.spec(table, file)).getBytes(UTF_8));
      }
      try (InputStream in = source.newStream();
          OutputStream out = table.io().newOutputFile(copy).createOrOverwrite()) {
        in.transferTo(out);
      } catch (IOException e) {
        if (!DataFileCheck.isOfDisk(e)) {
          throw e;
        }
      }
    }
  }

  /** Deletes those that may have rows of a subject. */
  public static void erase(Table table, Subject subject) throws IOException {
    WarehouseIo io = WarehouseIo.of(table);
    for (FileInfo entry : io.list(DamageNotes.folder(table))) {
      String location = entry.location();
      if (location.endsWith(ENTRY) && mayHold(table, io.readNote(location), subject)) {
        io.deleteFile(location.substring(0, location.length() - ENTRY.length()));
        io.deleteFile(location);
      }
    }
  }

  private static boolean mayHold(Table table, String entry, Subject subject) {
    try {
      return FileContents.mayMatch(
          table,
          (DataFile) JsonUtil.parse(entry, json -> ContentFileParser.fromJson(json, table.specs())),
          subject.rows());
    } catch (RuntimeException e) {
      return true;
    }
  }
}
