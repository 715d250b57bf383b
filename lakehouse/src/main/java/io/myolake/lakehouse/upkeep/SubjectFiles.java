package io.myolake.lakehouse.upkeep;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.Landing;
import io.myolake.lakehouse.internal.NeededFiles;
import io.myolake.lakehouse.internal.RefRewrite;
import io.myolake.lakehouse.internal.RowFilter;
import io.myolake.lakehouse.internal.damage.SetAside;
import io.myolake.lakehouse.internal.parquet.DataFileNames;
import io.myolake.lakehouse.internal.parquet.ParquetFile;
import io.myolake.lakehouse.internal.parquet.ParquetRows;
import io.myolake.lakehouse.internal.storage.Spares;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import io.myolake.lakehouse.internal.upkeep.SnapshotExpiry;
import io.myolake.lakehouse.write.FileName;
import io.myolake.lakehouse.write.Listing;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.StreamSupport;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.InternalData;
import org.apache.iceberg.Schema;
import org.apache.iceberg.SnapshotRef;
import org.apache.iceberg.StructLike;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.FileInfo;
import org.apache.iceberg.types.Types;

/**
 * Takes a subject out of one table's files, whichever engine has written them and however they are
 * partitioned.
 */
final class SubjectFiles {
  private final Lake lake;
  private final LakeTable name;
  private final Subject subject;
  private final Instant requested;

  SubjectFiles(Lake lake, LakeTable name, Subject subject, Instant requested) {
    this.requested = requested;
    this.lake = lake;
    this.name = name;
    this.subject = subject;
  }

  /** Gives the files that it had to leave without knowing whose rows they have. */
  List<String> erase() throws IOException {
    for (String ref : lake.table(name).refs().keySet()) {
      eraseFrom(ref, subject.rows());
    }
    deleteOfOldSnapshots(subject.rows());
    // Erasure outranks time travel, and readers too.
    SnapshotExpiry.run(lake, name, Long.MAX_VALUE, 0);
    Table table = lake.table(name);
    SetAside.erase(table, subject);
    WarehouseIo.of(table).deletePrefix(FileName.folder(table, subject) + "/");
    List<String> unknown = deleteUncommitted(table);
    Listing.erase(table, subject);
    return unknown;
  }

  /**
   * Takes out what their recordings have left under other subjects, before they were mended.
   *
   * @param pinned from a dataset to those of the names that it may keep
   */
  void eraseUnder(Set<RecordingId> names, Map<String, Set<RecordingId>> pinned) throws IOException {
    for (Map.Entry<String, Set<RecordingId>> dataset : pinned.entrySet()) {
      String tag = "dataset-" + dataset.getKey();
      if (name == LakeTable.DATASET_WINDOWS) {
        eraseFrom(
            SnapshotRef.MAIN_BRANCH,
            Expressions.and(
                Expressions.equal("dataset", dataset.getKey()), rowsOf(dataset.getValue())));
      } else if (lake.table(name).refs().containsKey(tag)) {
        eraseFrom(tag, rowsOf(dataset.getValue()));
      }
    }
    deleteOfOldSnapshots(
        names.stream()
            .map(Subject::of)
            .distinct()
            .map(Subject::rows)
            .reduce(Expressions.alwaysFalse(), Expressions::or));
    SnapshotExpiry.run(lake, name, Long.MAX_VALUE, 0);
  }

  private static Expression rowsOf(Set<RecordingId> names) {
    return names.stream().map(Subject::rowsOf).reduce(Expressions.alwaysFalse(), Expressions::or);
  }

  private void eraseFrom(String ref, Expression rows) throws IOException {
    Table table = lake.table(name);
    List<DataFile> removed = new ArrayList<>();
    List<DataFile> added = new ArrayList<>();
    for (DataFile file : Lake.plan(table.newScan().useRef(ref).filter(rows))) {
      long own = FileContents.count(table, file, rows);
      if (own > 0) {
        removed.add(file);
      }
      if (own > 0 && own < file.recordCount()) {
        added.add(ParquetFile.rewrite(table, file, new RowFilter(rows).negate()));
      }
    }
    if (!removed.isEmpty()) {
      RefRewrite.run(table, ref, removed, added);
    }
  }

  /** While the snapshots still say where they are, which may be outside the table's folder. */
  private void deleteOfOldSnapshots(Expression rows) throws IOException {
    Table table = lake.table(name);
    TableMetadata metadata = ((HasTableOperations) table).operations().current();
    NeededFiles kept = NeededFiles.of(table, NeededFiles.named(metadata));
    for (Map.Entry<String, DataFile> file :
        NeededFiles.of(table, metadata.snapshots()).data().entrySet()) {
      if (!kept.has(file.getKey()) && FileContents.mayMatch(table, file.getValue(), rows)) {
        table.io().deleteFile(file.getValue().location());
      }
    }
  }

  /**
   * Another engine that is about to commit such a file has read one that is now gone, so its commit
   * fails.
   */
  private List<String> deleteUncommitted(Table table) throws IOException {
    WarehouseIo io = WarehouseIo.of(table);
    NeededFiles needed =
        NeededFiles.of(table, ((HasTableOperations) table).operations().current().snapshots());
    List<String> unknown = new ArrayList<>();
    // Data files first, since a manifest goes with those that it lists.
    for (FileInfo file :
        io.list(table.location()).stream()
            .sorted(Comparator.comparing(each -> each.location().endsWith(".avro")))
            .toList()) {
      String location = file.location();
      if (needed.has(SnapshotExpiry.original(location))
          || SnapshotExpiry.isRecord(location)
          || DataFileNames.isOfOneSubject(location)
          || location.endsWith(Spares.ENDING)) {
        continue;
      }
      boolean manifest = location.matches("(?s).*/metadata/[^/]*\\.avro");
      if (manifest || !location.matches("(?s).*/(metadata/[^/]*|[._][^/]*)")) {
        Optional<Boolean> has = manifest ? names(table, location) : hasRows(table, location);
        // The running job may be writing it now, without the subject.
        boolean begun =
            DataFileNames.isLanded(location) && file.createdAtMillis() >= requested.toEpochMilli();
        if (has.orElse(
            location.contains("/subject=" + URLEncoder.encode(subject.name(), UTF_8) + "/"))) {
          io.deleteFile(location);
        } else if (has.isEmpty() && !manifest && !begun && file.size() > 0) {
          unknown.add(io.shown(location));
        }
      }
    }
    return unknown;
  }

  /** Empty if it cannot be read. */
  private Optional<Boolean> hasRows(Table table, String location) {
    try (CloseableIterable<Record> rows =
        ParquetRows.of(
                table, table.io().newInputFile(location), table.schema().select("study", "subject"))
            .build()) {
      return Optional.of(
          StreamSupport.stream(rows.spliterator(), false).anyMatch(new RowFilter(subject.rows())));
    } catch (IOException | RuntimeException e) {
      return Optional.empty();
    }
  }

  /**
   * Whether the manifest of a failed commit lists a file of the subject's, with its sessions and
   * times.
   */
  private Optional<Boolean> names(Table table, String location) {
    Types.NestedField entry =
        Types.NestedField.optional(
            2,
            "data_file",
            Types.StructType.of(
                Types.NestedField.optional(100, "file_path", Types.StringType.get())));
    String own = "/" + WarehouseIo.name(FileName.folder(table, subject)) + "/";
    try (CloseableIterable<StructLike> entries =
        InternalData.read(FileFormat.AVRO, table.io().newInputFile(location))
            .project(new Schema(entry))
            .build()) {
      return Optional.of(
          StreamSupport.stream(entries.spliterator(), false)
              .map(each -> each.get(0, StructLike.class))
              .filter(Objects::nonNull)
              .map(file -> file.get(0, String.class))
              .anyMatch(file -> file.contains(own) || Landing.isGone(table, file)));
    } catch (IOException | RuntimeException e) {
      return Optional.empty();
    }
  }
}
