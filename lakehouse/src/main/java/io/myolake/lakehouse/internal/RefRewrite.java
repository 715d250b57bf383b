package io.myolake.lakehouse.internal;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import java.io.IOException;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.iceberg.AppendFiles;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.ManageSnapshots;
import org.apache.iceberg.OverwriteFiles;
import org.apache.iceberg.SnapshotRef;
import org.apache.iceberg.Table;
import org.apache.iceberg.Transaction;
import org.apache.iceberg.expressions.Expressions;

/** Gives a branch or a tag other files, and leaves no trace of the old ones in its manifests. */
public final class RefRewrite {
  private static final String BRANCH = "myolake-rewrite";

  private RefRewrite() {}

  /**
   * Manifests note the files that a snapshot has dropped, with their names and times, so they are
   * written anew.
   */
  public static void run(
      Table table, String name, Collection<DataFile> removed, Collection<DataFile> added)
      throws IOException {
    Transaction transaction = table.newTransaction();
    if (name.equals(SnapshotRef.MAIN_BRANCH)) {
      OverwriteFiles overwrite =
          SameThreadExecutor.runs(transaction.newOverwrite())
              .validateFromSnapshot(table.currentSnapshot().snapshotId())
              .validateNoConflictingDeletes();
      removed.forEach(overwrite::deleteFile);
      added.forEach(overwrite::addFile);
      overwrite.commit();
      transaction.rewriteManifests().clusterBy(file -> 0).commit();
    } else {
      SnapshotRef ref = requireNonNull(table.refs().get(name));
      Set<String> gone = removed.stream().map(DataFile::location).collect(Collectors.toSet());
      transaction.manageSnapshots().createBranch(BRANCH, ref.snapshotId()).commit();
      SameThreadExecutor.runs(transaction.newDelete())
          .toBranch(BRANCH)
          .deleteFromRowFilter(Expressions.alwaysTrue())
          .commit();
      AppendFiles kept = SameThreadExecutor.runs(transaction.newAppend()).toBranch(BRANCH);
      Lake.plan(table.newScan().useRef(name).includeColumnStats()).stream()
          .filter(file -> !gone.contains(file.location()))
          .forEach(kept::appendFile);
      added.forEach(kept::appendFile);
      kept.commit();
      long snapshot = transaction.table().snapshot(BRANCH).snapshotId();
      ManageSnapshots refs = transaction.manageSnapshots();
      (ref.isTag() ? refs.replaceTag(name, snapshot) : refs.replaceBranch(name, snapshot))
          .removeBranch(BRANCH)
          .commit();
    }
    transaction.commitTransaction();
  }
}
