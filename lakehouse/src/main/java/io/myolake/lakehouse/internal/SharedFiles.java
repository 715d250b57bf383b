package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.parquet.ParquetFile;
import io.myolake.lakehouse.internal.rewrite.LandedRewrite;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.RewriteFiles;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;

/** Files that hold several subjects, as those of a table with another partitioning do. */
public final class SharedFiles {
  private SharedFiles() {}

  /**
   * Gives each of some subjects files of their own in a table, so that their rows can be replaced
   * side by side. It changes no row. Nobody else may rewrite files meanwhile.
   */
  public static void split(Lake lake, LakeTable name, Set<Subject> subjects) throws IOException {
    LandedRewrite.run(lake, name);
    Table table = lake.table(name);
    RewriteFiles rewrite = SameThreadExecutor.runs(table.newRewrite());
    boolean changes = false;
    for (DataFile file :
        Lake.plan(
            table
                .newScan()
                .filter(
                    Expressions.in("subject", subjects.stream().map(Subject::name).toList())))) {
      List<Expression> own =
          FileContents.subjects(table, file).stream()
              .filter(subjects::contains)
              .map(Subject::rows)
              .toList();
      if (own.size() > 1) {
        long left = file.recordCount();
        Predicate<Record> rest = row -> true;
        for (Expression rows : own) {
          DataFile part = ParquetFile.rewrite(table, file, new RowFilter(rows));
          rewrite.addFile(part);
          left -= part.recordCount();
          rest = rest.and(new RowFilter(rows).negate());
        }
        if (left > 0) {
          rewrite.addFile(ParquetFile.rewrite(table, file, rest));
        }
        rewrite.deleteFile(file);
        changes = true;
      }
    }
    if (changes) {
      rewrite.validateFromSnapshot(table.currentSnapshot().snapshotId()).commit();
    }
  }
}
