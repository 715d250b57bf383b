package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.parquet.ParquetRows;
import io.myolake.lakehouse.internal.storage.DamagedFileException;
import java.io.Closeable;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.CloseableIterable;

/**
 * Reads a subject's frames in the order in which they were stored, with about one file in memory.
 */
public final class FrameReplay {
  private static final String NUMBER = "arrival";

  private FrameReplay() {}

  /**
   * Gives them from a number on.
   *
   * @param damaged takes each file that cannot be read, whose frames are then left out
   */
  public static void run(
      Lake lake,
      Subject subject,
      long from,
      StoredFrames.Sink sink,
      BiConsumer<DataFile, DamagedFileException> damaged)
      throws IOException {
    Closeable lease = lake.leases().take();
    try (lease) {
      Table table = lake.table(LakeTable.FRAMES);
      ToLongFunction<DataFile> first = file -> FileContents.least(table, file, NUMBER).orElse(0);
      List<DataFile> files =
          Lake.plan(
                  table
                      .newScan()
                      .includeColumnStats()
                      .filter(
                          Expressions.and(
                              subject.rows(), Expressions.greaterThanOrEqual(NUMBER, from))))
              .stream()
              .sorted(Comparator.comparingLong(first))
              .toList();
      Queue<StoredFrames.Stored> waiting =
          new PriorityQueue<>(Comparator.comparingLong(StoredFrames.Stored::number));
      for (int i = 0; i < files.size(); i++) {
        try (CloseableIterable<Record> rows =
            ParquetRows.checked(table, files.get(i), table.schema(), subject.rows())) {
          for (Record record : rows) {
            TableRow row = new TableRow(record);
            if (row.whole(NUMBER) >= from && Subject.of(row.id()).equals(subject)) {
              waiting.add(FrameRows.stored(row));
            }
          }
        } catch (DamagedFileException e) {
          damaged.accept(files.get(i), e);
        }
        long next = i + 1 < files.size() ? first.applyAsLong(files.get(i + 1)) : Long.MAX_VALUE;
        while (!waiting.isEmpty() && waiting.element().number() < next) {
          sink.accept(waiting.remove());
        }
      }
    }
  }
}
