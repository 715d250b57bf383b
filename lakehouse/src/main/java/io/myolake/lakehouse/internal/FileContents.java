package io.myolake.lakehouse.internal;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.parquet.ParquetRows;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.PartitionField;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.StructLike;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Evaluator;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.InclusiveMetricsEvaluator;
import org.apache.iceberg.expressions.Projections;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.types.Conversions;
import org.apache.iceberg.types.Types;
import org.jspecify.annotations.Nullable;

/**
 * What a data file holds, as far as its entry in a manifest says. A table's partitioning may
 * change, so each file is judged by its own, and none is taken to hold just one subject.
 */
public final class FileContents {
  /** The day of a file that is not partitioned by day. */
  public static final int NO_DAY = Integer.MIN_VALUE;

  private FileContents() {}

  /** The day of a file's partition, counted from 1970. */
  public static int day(Table table, DataFile file) {
    int place = place(spec(table, file), "day", "start_time");
    return place >= 0 && file.partition().get(place, Object.class) instanceof Integer day
        ? day
        : NO_DAY;
  }

  /** The partitioning that a file was written with. */
  public static PartitionSpec spec(Table table, DataFile file) {
    return requireNonNull(table.specs().get(file.specId()));
  }

  /** The place in a partition of what a transform, such as day, makes of a column; -1 for none. */
  public static int place(PartitionSpec spec, String transform, String column) {
    for (int i = 0; i < spec.fields().size(); i++) {
      PartitionField field = spec.fields().get(i);
      if (field.transform().toString().equals(transform)
          && column.equals(spec.schema().findColumnName(field.sourceId()))) {
        return i;
      }
    }
    return -1;
  }

  /** The one subject whose rows a partition has, if it is a subject's. */
  public static Optional<Subject> owner(PartitionSpec spec, @Nullable StructLike partition) {
    int study = place(spec, "identity", "study");
    int subject = place(spec, "identity", "subject");
    return partition == null || study < 0 || subject < 0
        ? Optional.empty()
        : subject(partition.get(study, String.class), partition.get(subject, String.class));
  }

  private static Optional<Subject> subject(@Nullable String study, @Nullable String name) {
    return study == null || name == null ? Optional.empty() : Optional.of(new Subject(study, name));
  }

  /** The subjects who have rows in a file. */
  public static Set<Subject> subjects(Table table, DataFile file) throws IOException {
    return distinct(table, file, "study", "subject").stream()
        .flatMap(names -> subject(names.get(0), names.get(1)).stream())
        .collect(Collectors.toSet());
  }

  /**
   * The values that a file's rows have in some columns of text. It is read if its partition does
   * not say.
   */
  public static Set<List<@Nullable String>> distinct(Table table, DataFile file, String... columns)
      throws IOException {
    int[] places =
        Arrays.stream(columns)
            .mapToInt(column -> place(spec(table, file), "identity", column))
            .toArray();
    if (Arrays.stream(places).allMatch(place -> place >= 0)) {
      return Set.of(
          Arrays.stream(places)
              .mapToObj(place -> file.partition().get(place, String.class))
              .toList());
    }
    Set<List<@Nullable String>> values = new HashSet<>();
    try (CloseableIterable<Record> rows =
        Lake.rowsOf(table, file, table.schema().select(columns))) {
      rows.forEach(
          row ->
              values.add(
                  Arrays.stream(columns).map(column -> (String) row.getField(column)).toList()));
    }
    return values;
  }

  /**
   * Whether a row of a file may match a filter. The file must have been planned with its bounds.
   */
  public static boolean mayMatch(Table table, DataFile file, Expression filter) {
    PartitionSpec spec = spec(table, file);
    return new Evaluator(spec.partitionType(), Projections.inclusive(spec).project(filter))
            .eval(file.partition())
        && new InclusiveMetricsEvaluator(table.schema(), filter).eval(file);
  }

  private static boolean allMatch(Table table, DataFile file, Expression filter) {
    PartitionSpec spec = spec(table, file);
    return new Evaluator(spec.partitionType(), Projections.strict(spec).project(filter))
        .eval(file.partition());
  }

  /**
   * How many of a file's rows match a filter. It is read unless its partition shows that all do.
   */
  public static long count(Table table, DataFile file, Expression filter) throws IOException {
    if (allMatch(table, file, filter)) {
      return file.recordCount();
    }
    try (CloseableIterable<Record> rows =
        ParquetRows.checked(
            table, file, table.schema().select(RowFilter.columns(table, filter)), filter)) {
      return StreamSupport.stream(rows.spliterator(), false).filter(new RowFilter(filter)).count();
    }
  }

  /** The lowest value of a column of long integers or times, if the table keeps its bounds. */
  public static OptionalLong least(Table table, DataFile file, String column) {
    return bound(table, file.lowerBounds(), column);
  }

  /** The highest, likewise. */
  public static OptionalLong most(Table table, DataFile file, String column) {
    return bound(table, file.upperBounds(), column);
  }

  private static OptionalLong bound(
      Table table, @Nullable Map<Integer, ByteBuffer> bounds, String column) {
    Types.NestedField field = table.schema().findField(column);
    ByteBuffer bound = bounds == null || field == null ? null : bounds.get(field.fieldId());
    return bound == null
        ? OptionalLong.empty()
        : OptionalLong.of(Conversions.<Long>fromByteBuffer(Types.LongType.get(), bound));
  }
}
