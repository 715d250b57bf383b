package io.myolake.lakehouse.sql;

import io.myolake.lakehouse.internal.parquet.ParquetRows;
import io.myolake.lakehouse.internal.schema.TableSetup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.TypeUtil;
import org.apache.iceberg.types.Types;

/**
 * The SQL that reads data files as their table is now. Columns are found by Iceberg's field ids, so
 * one that was renamed keeps its values, and one that a file lacks is null.
 */
final class ParquetScan {
  private ParquetScan() {}

  /**
   * A query with a table's columns, and the rows of some of its files.
   *
   * @param numbered adds a column named file, which counts the files from this number on
   */
  static String of(Table table, List<Path> files, OptionalLong numbered) throws IOException {
    String stored = stored(table, files, numbered);
    List<Types.NestedField> missing = TableSetup.missingColumns(table);
    return missing.isEmpty()
        ? stored
        : missing.stream()
            .map(column -> nothing(column.type()) + " as " + Sql.identifier(column.name()))
            .collect(Collectors.joining(", ", "select *, ", " from (" + stored + ")"));
  }

  private static String stored(Table table, List<Path> files, OptionalLong numbered)
      throws IOException {
    Schema schema = table.schema();
    if (files.isEmpty()) {
      return empty(schema, numbered);
    }
    if (goesByIds(table)) {
      String ids =
          schema.columns().stream()
              .map(
                  column ->
                      "%d: {name: %s, type: %s, default_value: null}"
                          .formatted(
                              column.fieldId(),
                              Sql.literal(column.name()),
                              Sql.literal(type(column.type()))))
              .collect(Collectors.joining(", ", ", schema = map {", "}"));
      return select(schema, numbered, "file_index", column -> Sql.identifier(column.name()))
          + from(files, ids);
    }
    Map<Types.StructType, List<Integer>> alike = new LinkedHashMap<>();
    for (int i = 0; i < files.size(); i++) {
      alike
          .computeIfAbsent(
              ParquetRows.columns(table, files.get(i)).asStruct(), columns -> new ArrayList<>())
          .add(i);
    }
    return alike.entrySet().stream()
        .map(
            group ->
                select(
                        schema,
                        numbered,
                        group.getValue() + "[file_index::bigint + 1]",
                        column -> field("stored", group.getKey(), column, 0))
                    + from(group.getValue().stream().map(files::get).toList(), "")
                    + " stored")
        .collect(Collectors.joining(" union all "));
  }

  /** A query with some columns and no row. */
  static String empty(Schema schema, OptionalLong numbered) {
    return select(schema, numbered, "null", column -> nothing(column.type())) + " where false";
  }

  /** Whether DuckDB can find the columns by itself, and so reads only those that a query needs. */
  static boolean goesByIds(Table table) {
    return keepsInnerNames(table) && ParquetRows.nameMapping(table).isEmpty();
  }

  /** DuckDB knows the ids of whole columns, but goes by names within them. */
  private static boolean keepsInnerNames(Table table) {
    Map<Integer, String> names = new HashMap<>();
    Map<String, Integer> ids = new HashMap<>();
    for (Schema schema : table.schemas().values()) {
      for (Map.Entry<Integer, Integer> inner :
          TypeUtil.indexParents(schema.asStruct()).entrySet()) {
        String name =
            inner.getValue()
                + "."
                + schema.findField(inner.getKey()).name().toLowerCase(Locale.ROOT);
        if (!names.computeIfAbsent(inner.getKey(), id -> name).equals(name)
            || !ids.computeIfAbsent(name, own -> inner.getKey()).equals(inner.getKey())) {
          return false;
        }
      }
    }
    // Another engine may have dropped the versions that would show it.
    return table.schemas().size() > table.schema().schemaId();
  }

  private static String select(
      Schema schema,
      OptionalLong numbered,
      String index,
      Function<Types.NestedField, String> value) {
    return schema.columns().stream()
        .map(column -> value.apply(column) + " as " + Sql.identifier(column.name()))
        .collect(
            Collectors.joining(
                ", ",
                "select ",
                numbered.isEmpty()
                    ? ""
                    : ", (" + numbered.getAsLong() + " + " + index + ")::bigint as file"));
  }

  /** DuckDB takes a path for a pattern. */
  private static String from(List<Path> files, String options) {
    return " from read_parquet("
        + files.stream()
            .map(file -> Sql.literal(file.toString().replaceAll("[*?\\[]", "[$0]")))
            .toList()
        + ", hive_partitioning = false"
        + options
        + ")";
  }

  private static String field(
      String struct, Types.StructType stored, Types.NestedField wanted, int depth) {
    Types.NestedField own = stored.field(wanted.fieldId());
    return own == null
        ? nothing(wanted.type())
        : converted(struct + "." + Sql.identifier(own.name()), own.type(), wanted.type(), depth);
  }

  private static String converted(String value, Type stored, Type wanted, int depth) {
    String item = "item" + depth;
    if (wanted.isPrimitiveType() || stored.equals(wanted)) {
      return value + "::" + type(wanted);
    }
    return switch (wanted.typeId()) {
      case LIST ->
          "list_transform(%s, lambda %s: %s)"
              .formatted(
                  value,
                  item,
                  converted(
                      item,
                      stored.asListType().elementType(),
                      wanted.asListType().elementType(),
                      depth + 1));
      case MAP ->
          "map_from_entries(list_transform(map_entries(%s), lambda %s: (%2$s.key, %s)))"
              .formatted(
                  value,
                  item,
                  converted(
                      item + ".value",
                      stored.asMapType().valueType(),
                      wanted.asMapType().valueType(),
                      depth + 1));
      default ->
          wanted.asStructType().fields().stream()
              .map(
                  each ->
                      Sql.literal(each.name())
                          + ": "
                          + field(value, stored.asStructType(), each, depth))
              .collect(
                  Collectors.joining(", ", "case when " + value + " is not null then {", "} end"));
    };
  }

  private static String nothing(Type type) {
    return "null::" + type(type);
  }

  private static String type(Type type) {
    return switch (type.typeId()) {
      case STRING -> "varchar";
      case LONG -> "bigint";
      case INTEGER -> "integer";
      case BOOLEAN, FLOAT, DOUBLE, DATE, TIME, UUID, DECIMAL -> type.toString();
      case TIMESTAMP ->
          ((Types.TimestampType) type).shouldAdjustToUTC() ? "timestamptz" : "timestamp";
      case BINARY, FIXED -> "blob";
      case LIST -> type(type.asListType().elementType()) + "[]";
      case MAP ->
          "map("
              + type(type.asMapType().keyType())
              + ", "
              + type(type.asMapType().valueType())
              + ")";
      case STRUCT ->
          type.asStructType().fields().stream()
              .map(field -> Sql.identifier(field.name()) + " " + type(field.type()))
              .collect(Collectors.joining(", ", "struct(", ")"));
      default -> throw new IllegalStateException("Cannot query a column of type " + type);
    };
  }
}
