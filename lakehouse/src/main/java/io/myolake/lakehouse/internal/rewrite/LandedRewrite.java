package io.myolake.lakehouse.internal.rewrite;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.Landing;
import io.myolake.lakehouse.internal.SameThreadExecutor;
import io.myolake.lakehouse.internal.damage.DamageNotes;
import io.myolake.lakehouse.internal.parquet.FileLayout;
import io.myolake.lakehouse.internal.parquet.ParquetRows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.RewriteFiles;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.CloseableGroup;
import org.apache.iceberg.io.CloseableIterable;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites {@link Landing landed} files into files of one subject. Each is sorted by subject, so
 * many are read side by side, with one subject's rows in memory. A damaged one is noted, and left
 * as it is.
 */
public final class LandedRewrite {
  /**
   * How many are read at once. Each holds a row group, and a quarter of an hour of commits fits.
   */
  private static final int MOST_OPEN = 96;

  private static final Comparator<@Nullable String> NAMES =
      Comparator.nullsFirst(Comparator.<String>naturalOrder());

  /** The order of the rows in a landed file, by study and subject. */
  public static final Comparator<List<@Nullable String>> ORDER =
      Comparator.<List<@Nullable String>, @Nullable String>comparing(owner -> owner.get(0), NAMES)
          .thenComparing(owner -> owner.get(1), NAMES);

  private LandedRewrite() {}

  /** Those that land meanwhile are left for the next time. Nobody else may rewrite files. */
  public static void run(Lake lake, LakeTable name) throws IOException {
    for (List<DataFile> lane : Landing.files(lake.table(name))) {
      int passes = (lane.size() + MOST_OPEN - 1) / MOST_OPEN;
      for (int pass = 0; pass < passes; pass++) {
        rewrite(
            lake.table(name),
            lane.subList(pass * lane.size() / passes, (pass + 1) * lane.size() / passes));
      }
    }
  }

  private static void rewrite(Table table, List<DataFile> files) throws IOException {
    RewriteFiles rewrite =
        SameThreadExecutor.runs(table.newRewrite())
            .validateFromSnapshot(table.currentSnapshot().snapshotId());
    List<Cursor> cursors = new ArrayList<>();
    List<DataFile> written = new ArrayList<>();
    long rows = 0;
    try (CloseableGroup open = new CloseableGroup()) {
      for (DataFile file : files) {
        if (DamageNotes.check(table, file).isEmpty()) {
          CloseableIterable<Record> read =
              ParquetRows.of(table, table.io().newInputFile(file.location()), table.schema())
                  .build();
          open.addCloseable(read);
          cursors.add(new Cursor(read.iterator()));
          rewrite.deleteFile(file);
          rows += file.recordCount();
        }
      }
      merge(cursors, new SortedFiles(new FileLayout(table), "", written::add));
    }
    if (written.stream().mapToLong(DataFile::recordCount).sum() != rows) {
      throw new IOException(
          "Cannot rewrite the landed files of "
              + table.name()
              + ": they do not have their "
              + rows
              + " rows");
    }
    if (!written.isEmpty()) {
      written.forEach(rewrite::addFile);
      rewrite.commit();
    }
  }

  private static void merge(List<Cursor> cursors, SortedFiles files) throws IOException {
    while (true) {
      List<@Nullable String> next =
          cursors.stream()
              .filter(each -> each.row != null)
              .map(each -> each.owner)
              .min(ORDER)
              .orElse(null);
      if (next == null) {
        return;
      }
      for (Cursor cursor : cursors) {
        for (Record row = cursor.row;
            row != null && cursor.owner.equals(next);
            row = cursor.advance()) {
          files.add(row);
          files.flushIfFull();
        }
      }
      files.flush();
    }
  }

  /** A file's next row. */
  private static final class Cursor {
    private final Iterator<Record> rows;
    @Nullable Record row;
    List<@Nullable String> owner = List.of();

    Cursor(Iterator<Record> rows) {
      this.rows = rows;
      advance();
    }

    @Nullable Record advance() {
      Record next = rows.hasNext() ? rows.next() : null;
      if (next != null) {
        owner = Arrays.asList((String) next.getField("study"), (String) next.getField("subject"));
      }
      row = next;
      return next;
    }
  }
}
