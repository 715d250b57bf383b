package io.myolake.lakehouse.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.LakeTable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;

/** The SQL that shows Iceberg tables to DuckDB as views. */
final class Views {
  /** The SQL that makes some views from some tables. */
  record Script(Source sql, List<String> views, Set<LakeTable> tables) {}

  /** Gives SQL, which may depend on what the tables hold. */
  interface Source {
    String of(Connection tables) throws IOException, SQLException;
  }

  static final List<Script> SCRIPTS =
      Stream.concat(
              Arrays.stream(LakeTable.values()).filter(LakeTable::isByRecipe).map(Views::current),
              Stream.of(
                  new Script(
                      file("frames.sql"),
                      List.of("samples", "events", "links", "plain_data"),
                      Set.of(LakeTable.FRAMES)),
                  new Script(
                      file("cycles.sql"),
                      List.of("activations", "gait_cycles"),
                      Set.of(LakeTable.RECORDINGS, LakeTable.ENVELOPES, LakeTable.STRIDES)),
                  new Script(
                      file("annotated.sql"),
                      List.of("annotated"),
                      Set.of(LakeTable.RECORDINGS, LakeTable.FEATURES, LakeTable.ANNOTATIONS)),
                  new Script(
                      Aligned::sql,
                      List.of("aligned"),
                      Set.of(LakeTable.RECORDINGS, LakeTable.FEATURES, LakeTable.STREAMS))))
          .toList();

  private Views() {}

  private static Source file(String name) {
    return tables -> {
      try (InputStream in = requireNonNull(Views.class.getResourceAsStream(name))) {
        return new String(in.readAllBytes(), UTF_8);
      }
    };
  }

  private static Script current(LakeTable table) {
    String sql =
        """
    create view current_%1$s as from %1$s semi join recordings using (study, subject, session, recording, recipe);
    comment on view current_%1$s is 'The rows of %1$s that have their recording''s current recipe';
    """
            .formatted(table);
    return new Script(
        tables -> sql, List.of("current_" + table), Set.of(LakeTable.RECORDINGS, table));
  }

  /** A query with a table's columns and no rows. */
  static String empty(Schema schema) {
    return schema.columns().stream()
        .map(c -> "null::" + type(c.type()) + " as " + Sql.identifier(c.name()))
        .collect(Collectors.joining(", ", "select ", " where false"));
  }

  /** Columns that an older file lacks are null, and a table without files still has its columns. */
  static String of(String name, Table table, List<Path> files) {
    StringBuilder sql = new StringBuilder("create view " + name + " as " + empty(table.schema()));
    if (!files.isEmpty()) {
      sql.append(" union all by name select * from ").append(parquet(files));
    }
    return sql.append(";\n").toString();
  }

  /** Gives such a view the meanings of its table and columns. */
  static String comments(String name, Table table) {
    StringBuilder sql =
        new StringBuilder(
            "comment on view "
                + name
                + " is "
                + Sql.literal(table.properties().getOrDefault("comment", ""))
                + ";\n");
    for (Types.NestedField column : table.schema().columns()) {
      sql.append(
          "comment on column "
              + name
              + "."
              + Sql.identifier(column.name())
              + " is "
              + Sql.literal(Objects.toString(column.doc(), ""))
              + ";\n");
    }
    return sql.toString();
  }

  /** Reads some files, of which there must be one. */
  static String parquet(List<Path> files) {
    return "read_parquet("
        + files.stream().map(file -> Sql.literal(unglobbed(file))).toList()
        + ", union_by_name = true, hive_partitioning = false)";
  }

  /** DuckDB takes a path for a pattern. */
  private static String unglobbed(Path file) {
    return file.toString().replaceAll("[*?\\[]", "[$0]");
  }

  private static String type(Type type) {
    return switch (type.typeId()) {
      case STRING -> "varchar";
      case LONG -> "bigint";
      case INTEGER -> "integer";
      case BOOLEAN, FLOAT, DOUBLE -> type.toString();
      case TIMESTAMP -> "timestamptz";
      case BINARY -> "blob";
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
