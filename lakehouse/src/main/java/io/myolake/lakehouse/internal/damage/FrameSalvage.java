package io.myolake.lakehouse.internal.damage;

import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.lakehouse.internal.parquet.DataFileCheck;
import io.myolake.lakehouse.internal.parquet.ParquetRows;
import io.myolake.lakehouse.internal.parquet.RowGroups;
import io.myolake.lakehouse.internal.storage.DamagedFileException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.SeekableInputStream;

/** Reads the frames that are still sound from a damaged file. */
final class FrameSalvage {
  private static final Set<String> SAMPLES = Set.of("blocks.list.element.data");

  private FrameSalvage() {}

  /**
   * A frame is sound if all the pages that it lies in pass their checksums. If only pages of
   * samples fail, its blocks' own checksums decide. A file without a sound footer gives none.
   */
  static void run(Table table, DataFile file, Consumer<Record> sound) throws IOException {
    InputFile bytes;
    List<RowGroups.Group> groups;
    try {
      bytes = DataFileCheck.whole(table, file);
    } catch (DamagedFileException e) {
      return;
    }
    try (SeekableInputStream in = bytes.newStream()) {
      groups = RowGroups.of(table, file, in).orElse(List.of());
    } catch (IOException e) {
      if (!DataFileCheck.isOfDisk(e)) {
        throw e;
      }
      return;
    }
    for (RowGroups.Group group : groups) {
      soundRows(table, bytes, group).forEach(sound);
    }
  }

  private static List<Record> soundRows(Table table, InputFile bytes, RowGroups.Group group)
      throws IOException {
    List<Record> sound = new ArrayList<>();
    boolean onlySamples = SAMPLES.containsAll(group.damaged());
    try (CloseableIterable<Record> rows =
        ParquetRows.of(table, bytes, table.schema()).split(group.start(), group.bytes()).build()) {
      Iterator<Record> each = rows.iterator();
      for (long row = 0; (onlySamples || row < group.soundRows()) && each.hasNext(); row++) {
        Record record = each.next();
        if (decodes(new TableRow(record), row >= group.soundRows())) {
          sound.add(record);
        }
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      // A damaged page may hold anything, a length of 2 GB too. It ends the rows that can be read.
      if (group.damaged().isEmpty() && e instanceof OutOfMemoryError) {
        throw e;
      }
    }
    return sound;
  }

  private static boolean decodes(TableRow row, boolean needsChecksums) {
    try {
      FrameRows.stored(row);
    } catch (RuntimeException e) {
      return false;
    }
    return !needsChecksums
        || FrameRows.structs(row, "blocks").stream()
            .allMatch(block -> block.optional("checksum", Long.class) != null);
  }
}
