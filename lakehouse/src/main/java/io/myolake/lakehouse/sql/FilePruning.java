package io.myolake.lakehouse.sql;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.iceberg.Schema;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;
import org.jspecify.annotations.Nullable;

/**
 * Finds out which rows of each table a query can need, so that Iceberg leaves out the other files.
 * DuckDB plans it over empty tables, and the filters that reach each scan are read from the plan.
 * Whatever is not understood counts as needed.
 */
final class FilePruning {
  /**
   * Beyond this, in microseconds, lie DuckDB's infinities, of which Iceberg cannot take the day.
   */
  private static final long FARTHEST = 1L << 58;

  private final Map<String, Schema> schemas;
  private final Map<String, Needed> needed = new HashMap<>();

  /** The rows of a table that a query can need, and the ids of the columns; null for all. */
  record Needed(Expression rows, @Nullable Set<Integer> columns) {
    Needed or(Needed other) {
      return new Needed(
          Expressions.or(rows, other.rows),
          columns == null || other.columns == null
              ? null
              : Stream.concat(columns.stream(), other.columns.stream())
                  .collect(Collectors.toSet()));
    }
  }

  private FilePruning(Map<String, Schema> schemas) {
    this.schemas = schemas;
  }

  /**
   * From a table's name to what is needed of it; a table that is left out may be needed whole. The
   * connection must have an empty table of each name, and the views of them.
   */
  static Map<String, Needed> of(Connection connection, String sql, Map<String, Schema> schemas)
      throws IOException, SQLException {
    String json;
    try (Statement statement = connection.createStatement();
        PreparedStatement plan =
            connection.prepareStatement(
                "select json_serialize_plan(?::varchar, optimize := true, skip_null := true)")) {
      // The first would conclude from the tables being empty, and the second adds a scan with no
      // filter.
      statement.execute("set disabled_optimizers = 'statistics_propagation,late_materialization'");
      plan.setString(1, sql);
      try (ResultSet result = plan.executeQuery()) {
        result.next();
        json = result.getString(1);
      }
      statement.execute("reset disabled_optimizers");
    }
    FilePruning pruning = new FilePruning(schemas);
    try {
      pruning.visit(new ObjectMapper().readTree(json).path("plans"));
    } catch (com.fasterxml.jackson.core.JacksonException e) {
      // Such as for a constant that is NaN.
      return Map.of();
    }
    return pruning.needed;
  }

  /** Whether it is one query, and nothing that could change what a later statement means. */
  static boolean suits(Connection connection, String sql) throws SQLException {
    try (PreparedStatement parse =
        connection.prepareStatement(
            "select json_array_length(json_serialize_sql(?::varchar), 'statements')")) {
      parse.setString(1, sql);
      try (ResultSet result = parse.executeQuery()) {
        return result.next() && result.getInt(1) == 1;
      }
    }
  }

  private void visit(JsonNode node) {
    String table = node.path("function_data").path("table").asText();
    Schema schema = schemas.get(table);
    if (schema != null && node.path("type").asText().equals("LOGICAL_GET")) {
      needed.merge(table, new Needed(scan(node, schema), columns(node, schema)), Needed::or);
    }
    node.forEach(this::visit);
  }

  /**
   * With the first, which a count of rows may read. An index beyond the columns is that of the
   * rows' numbers.
   */
  private static @Nullable Set<Integer> columns(JsonNode scan, Schema schema) {
    if (!scan.path("column_indexes").isArray()) {
      return null;
    }
    Set<Integer> ids = new HashSet<>(Set.of(schema.columns().get(0).fieldId()));
    for (JsonNode column : scan.path("column_indexes")) {
      JsonNode index = column.path("index");
      if (index.canConvertToInt() && index.asInt() < schema.columns().size()) {
        ids.add(schema.columns().get(index.asInt()).fieldId());
      }
    }
    return ids;
  }

  private static Expression scan(JsonNode scan, Schema schema) {
    Expression all = Expressions.alwaysTrue();
    if (!scan.path("table_filters_by_projection").asBoolean()) {
      return all;
    }
    for (JsonNode filter : scan.path("table_filters").path("filters")) {
      JsonNode index = scan.path("column_indexes").path(filter.path("key").asInt(-1)).path("index");
      if (index.canConvertToInt() && index.asInt() < schema.columns().size()) {
        all =
            Expressions.and(all, filter(filter.path("value"), schema.columns().get(index.asInt())));
      }
    }
    return all;
  }

  private static Expression filter(JsonNode filter, Types.NestedField column) {
    return switch (filter.path("filter_type").asText()) {
      case "LEGACY_CONSTANT_COMPARISON" ->
          comparison(filter.path("comparison_type").asText(), column, filter.path("constant"));
      case "LEGACY_OPTIONAL_FILTER" -> filter(filter.path("child_filter"), column);
      case "LEGACY_CONJUNCTION_AND" ->
          items(filter.path("child_filters"))
              .map(child -> filter(child, column))
              .reduce(Expressions::and)
              .orElse(Expressions.alwaysTrue());
      case "LEGACY_CONJUNCTION_OR" ->
          items(filter.path("child_filters"))
              .map(child -> filter(child, column))
              .reduce(Expressions::or)
              .orElse(Expressions.alwaysTrue());
      case "LEGACY_IN_FILTER" -> {
        List<Optional<Object>> values =
            items(filter.path("values")).map(value -> constant(column, value)).toList();
        yield values.isEmpty() || values.contains(Optional.empty())
            ? Expressions.alwaysTrue()
            : Expressions.in(column.name(), values.stream().map(Optional::orElseThrow).toList());
      }
      default -> Expressions.alwaysTrue();
    };
  }

  private static Stream<JsonNode> items(JsonNode array) {
    return StreamSupport.stream(array.spliterator(), false);
  }

  private static Expression comparison(String kind, Types.NestedField column, JsonNode constant) {
    Object value = constant(column, constant).orElse(null);
    if (value == null) {
      return Expressions.alwaysTrue();
    }
    return switch (kind) {
      case "COMPARE_EQUAL" -> Expressions.equal(column.name(), value);
      case "COMPARE_LESSTHAN" -> Expressions.lessThan(column.name(), value);
      case "COMPARE_LESSTHANOREQUALTO" -> Expressions.lessThanOrEqual(column.name(), value);
      case "COMPARE_GREATERTHAN" -> Expressions.greaterThan(column.name(), value);
      case "COMPARE_GREATERTHANOREQUALTO" -> Expressions.greaterThanOrEqual(column.name(), value);
      default -> Expressions.alwaysTrue();
    };
  }

  /** Files are told apart by names and times alone. */
  private static Optional<Object> constant(Types.NestedField column, JsonNode constant) {
    JsonNode value = constant.path("value");
    String type = constant.path("type").path("id").asText();
    if (column.type().typeId() == Type.TypeID.STRING
        && type.equals("VARCHAR")
        && value.isTextual()) {
      return Optional.of(value.asText());
    }
    boolean time =
        column.type().typeId() == Type.TypeID.TIMESTAMP && type.equals("TIMESTAMP WITH TIME ZONE");
    return time
            && value.canConvertToLong()
            && value.asLong() > -FARTHEST
            && value.asLong() < FARTHEST
        ? Optional.of(value.asLong())
        : Optional.empty();
  }
}
