package io.myolake.lakehouse.internal.damage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.RefRewrite;
import io.myolake.lakehouse.internal.RowFilter;
import io.myolake.lakehouse.internal.parquet.FileLayout;
import io.myolake.lakehouse.internal.parquet.ParquetFile;
import io.myolake.lakehouse.internal.storage.DamagedFileException;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.SnapshotRef;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.types.Conversions;
import org.apache.iceberg.types.Types;

/**
 * Gives a dataset's tag the rows of a damaged file back from the present table. A dataset never
 * changes, so this is done only if they are the same: there are just as many, and the other table
 * that it pins is unchanged for their recordings. Features follow from the frames, the recipe and
 * the corrections.
 */
public final class PinnedRepair {
  private static final List<String> BOUNDED =
      List.of("study", "subject", "session", "recording", "stream", "recipe", "start_time");

  private final Lake lake;
  private final LakeTable name;
  private final String tag;
  private final DataFile damaged;

  private PinnedRepair(Lake lake, LakeTable name, String tag, DataFile damaged) {
    this.lake = lake;
    this.name = name;
    this.tag = tag;
    this.damaged = damaged;
  }

  /** For each damaged file that only tags need. It tells of each that is mended. */
  public static void run(Lake lake, Consumer<String> told) throws IOException {
    for (Damage damage : DamageSearch.of(lake, DamageSearch.Depth.QUICK)) {
      if (damage.remedy() == Damage.Remedy.FROM_TABLE
          && Set.of(LakeTable.FEATURES, LakeTable.CORRECTIONS).contains(damage.table())) {
        for (String tag : damage.refs()) {
          if (new PinnedRepair(lake, damage.table(), tag, requireNonNull(damage.data())).mend()) {
            told.accept(
                "Gave the tag \""
                    + tag
                    + "\" the rows of "
                    + damage.file()
                    + " back from the table");
          }
        }
      }
    }
  }

  private boolean mend() throws IOException {
    Table table = lake.table(name);
    Expression within = bounds(table);
    List<Record> lacking = new ArrayList<>();
    try {
      Set<List<Object>> pinned = new HashSet<>();
      read(name, tag, within, row -> pinned.add(key(row)));
      read(
          name,
          SnapshotRef.MAIN_BRANCH,
          within,
          row -> {
            if (!pinned.contains(key(row)) && lacking.size() <= damaged.recordCount()) {
              lacking.add(row);
            }
          });
      if (lacking.size() != damaged.recordCount() || !isOtherUnchanged(lacking)) {
        return false;
      }
    } catch (DamagedFileException e) {
      return false;
    }
    DataFile anew =
        ParquetFile.write(FileLayout.like(table, damaged), damaged.partition(), lacking);
    RefRewrite.run(lake.table(name), tag, List.of(damaged), List.of(anew));
    return true;
  }

  private Expression bounds(Table table) {
    Expression all = Expressions.alwaysTrue();
    for (String column : BOUNDED) {
      Types.NestedField field = table.schema().findField(column);
      ByteBuffer least =
          damaged.lowerBounds() == null ? null : damaged.lowerBounds().get(field.fieldId());
      ByteBuffer most =
          damaged.upperBounds() == null ? null : damaged.upperBounds().get(field.fieldId());
      if (least != null && most != null) {
        all =
            Expressions.and(
                all,
                Expressions.greaterThanOrEqual(column, value(field, least)),
                Expressions.lessThanOrEqual(column, value(field, most)));
      }
    }
    return all;
  }

  private static Object value(Types.NestedField field, ByteBuffer bound) {
    Object value = Conversions.fromByteBuffer(field.type(), bound);
    return value instanceof CharSequence text ? text.toString() : value;
  }

  private static List<Object> key(Record row) {
    return Arrays.asList(
        new TableRow(row).id(),
        row.getField("stream"),
        row.getField("recipe"),
        row.getField("first_sample"),
        row.getField("correction"));
  }

  /** The present table may have more rows, of a recording that has gone on. */
  private boolean isOtherUnchanged(List<Record> rows) throws IOException {
    LakeTable other = name == LakeTable.FEATURES ? LakeTable.CORRECTIONS : LakeTable.FEATURES;
    if (!lake.table(other).refs().containsKey(tag)) {
      return rows.stream().allMatch(row -> row.getField("correction") == null);
    }
    for (Map.Entry<RecordingId, String> each :
        rows.stream()
            .map(TableRow::new)
            .map(row -> Map.entry(row.id(), row.text("recipe")))
            .distinct()
            .toList()) {
      Expression own =
          Expressions.and(
              Subject.rowsOf(each.getKey()), Expressions.equal("recipe", each.getValue()));
      Set<UUID> digests = new HashSet<>();
      read(other, tag, own, row -> digests.add(digest(row)));
      read(other, SnapshotRef.MAIN_BRANCH, own, row -> digests.remove(digest(row)));
      if (!digests.isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private static UUID digest(Record row) {
    return UUID.nameUUIDFromBytes(row.toString().getBytes(UTF_8));
  }

  /** Leaves the damaged file out. */
  private void read(LakeTable which, String ref, Expression filter, Consumer<Record> rows)
      throws IOException {
    Table table = lake.table(which);
    for (DataFile file : Lake.plan(table.newScan().useRef(ref).filter(filter))) {
      if (!file.location().equals(damaged.location())) {
        try (CloseableIterable<Record> all = Lake.rowsOf(table, file, table.schema())) {
          CloseableIterable.filter(all, new RowFilter(filter)).forEach(rows);
        }
      }
    }
  }
}
