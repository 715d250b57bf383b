package io.myolake.lakehouse.internal.schema;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.BYTES;
import static io.myolake.engine.internal.batch.ColumnType.DOUBLE;
import static io.myolake.engine.internal.batch.ColumnType.FLOAT;
import static io.myolake.engine.internal.batch.ColumnType.FLOATS;
import static io.myolake.engine.internal.batch.ColumnType.INT;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.batch.Column;
import io.myolake.engine.internal.batch.ColumnType;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.table.DerivedTables;
import io.myolake.lakehouse.LakeTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;

/** Finds each table's declaration, and puts it into Iceberg's terms. */
public final class TableSpecs {
  private static final Map<String, TableSpec<?>> BY_NAME =
      Stream.<List<TableSpec<?>>>of(
              DerivedTables.ALL,
              List.of(FrameTable.TABLE),
              StudyTables.ALL,
              PlanTables.ALL,
              MendingTables.ALL,
              ModelTables.ALL,
              OutcomeTables.ALL,
              NightlyTables.ALL)
          .flatMap(List::stream)
          .collect(Collectors.toMap(TableSpec::name, table -> table));

  private static final Map<String, LakeTable> TABLES =
      Arrays.stream(LakeTable.values())
          .collect(Collectors.toMap(LakeTable::toString, table -> table));

  /** Iceberg numbers the fields anew when it makes a table; until then they need only differ. */
  private static final AtomicInteger IDS = new AtomicInteger();

  private TableSpecs() {}

  public static TableSpec<?> of(LakeTable table) {
    return requireNonNull(BY_NAME.get(table.toString()));
  }

  public static LakeTable table(TableSpec<?> declared) {
    return requireNonNull(
        TABLES.get(declared.name()), "A declared table needs its name in LakeTable");
  }

  /** That of a new table. */
  public static Schema schema(LakeTable table) {
    return new Schema(fields(of(table).columns()));
  }

  /** That of a new table. A subject can then be erased without rewriting another's files. */
  public static PartitionSpec partitioning(LakeTable table, Schema schema) {
    PartitionSpec.Builder spec = PartitionSpec.builderFor(schema);
    return switch (of(table).partitioning()) {
      case NONE -> spec.build();
      case SUBJECT -> spec.identity("study").identity("subject").build();
      case SUBJECT_AND_DAY -> spec.identity("study").identity("subject").day("start_time").build();
      case SUBJECT_AND_DATASET ->
          spec.identity("study").identity("subject").identity("dataset").build();
    };
  }

  private static List<Types.NestedField> fields(List<? extends Column<?>> columns) {
    return columns.stream()
        .map(
            column ->
                column.required()
                    ? Types.NestedField.required(
                        IDS.incrementAndGet(), column.name(), type(column.type()), column.comment())
                    : Types.NestedField.optional(
                        IDS.incrementAndGet(),
                        column.name(),
                        type(column.type()),
                        column.comment()))
        .toList();
  }

  public static Type type(ColumnType type) {
    return switch (type.kind()) {
      case TEXT -> Types.StringType.get();
      case BOOLEAN -> Types.BooleanType.get();
      case INT -> Types.IntegerType.get();
      case LONG -> Types.LongType.get();
      case DOUBLE -> Types.DoubleType.get();
      case FLOAT -> Types.FloatType.get();
      case DATE -> Types.DateType.get();
      case TIME -> Types.TimestampType.withZone();
      case BYTES -> Types.BinaryType.get();
      case FLOATS -> Types.ListType.ofOptional(IDS.incrementAndGet(), Types.FloatType.get());
      case LIST ->
          Types.ListType.ofRequired(IDS.incrementAndGet(), type(requireNonNull(type.element())));
      case MAP ->
          Types.MapType.ofRequired(
              IDS.incrementAndGet(),
              IDS.incrementAndGet(),
              Types.StringType.get(),
              type(requireNonNull(type.element())));
      case STRUCT -> Types.StructType.of(fields(type.fields()));
      case AS_READ ->
          throw new IllegalArgumentException("Cannot declare a column without its type");
    };
  }
}
