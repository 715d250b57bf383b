package io.myolake.lakehouse.internal.damage;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.parquet.ParquetRows;
import io.myolake.lakehouse.internal.storage.DamagedFileException;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.io.CloseableIterable;

/** Reads a table that may have damaged files. */
public final class SoundRows {
  private SoundRows() {}

  /**
   * Gives some columns of the rows of the sound files that may match a filter, the oldest file
   * first. It is false if there are others.
   */
  public static boolean scan(
      Lake lake, LakeTable name, Expression filter, List<String> more, Consumer<TableRow> rows)
      throws IOException {
    Table table = lake.table(name);
    Schema columns =
        table
            .schema()
            .select(
                Stream.concat(Stream.of("study", "subject", "session", "recording"), more.stream())
                    .toList());
    boolean all = true;
    for (DataFile file :
        Lake.plan(table.newScan().filter(filter)).stream()
            .sorted(Comparator.comparing(DataFile::dataSequenceNumber))
            .toList()) {
      try (CloseableIterable<Record> records = ParquetRows.checked(table, file, columns, filter)) {
        records.forEach(record -> rows.accept(new TableRow(record)));
      } catch (DamagedFileException e) {
        DamageNotes.note(table, file, e.reason());
        all = false;
      }
    }
    return all;
  }
}
