package io.myolake.cli.release;

import io.myolake.jobs.LiveJob;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.LakeTable;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.gait.GaitFlag;
import io.myolake.signal.quality.Flag;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.iceberg.Schema;
import org.apache.iceberg.types.TypeUtil;
import org.apache.iceberg.types.Types;

/** Lists the columns of a new lake with every feature, as Iceberg and as SQL give them. */
final class ColumnListing {
  private static final Pattern FIELD = Pattern.compile("\\s*\"?(\\w+)\"? (.*)");
  private static final String STRUCT = "STRUCT(";

  private ColumnListing() {}

  /** {@code sql} gives the one column of a query of that home. */
  static void addTo(Listing listing, Path home, Function<String, List<String>> sql)
      throws IOException {
    LakeAddress address = LakeAddress.of(home.resolve("lake"));
    List<String> features = Arrays.stream(Feature.values()).map(Feature::toString).toList();
    LiveJob.prepare(address, Recipe.of(Map.of("features", features)));
    try (Lake lake = Lake.open(address)) {
      for (LakeTable table : LakeTable.values()) {
        addTable(listing, table.toString(), lake.table(table).schema());
      }
    }
    for (String row :
        sql.apply(
            "select concat_ws(' ', table_name, column_name, data_type) from information_schema.columns")) {
      String[] words = row.split(" ", 3);
      addSqlColumn(listing, words[0], words[1], words[2]);
    }
    sql.apply(
            "select function_name || parameters::text from duckdb_functions() where not internal"
                + " and function_type like '%macro' and not starts_with(function_name, 'myolake_')")
        .forEach(macro -> listing.add("SQL macro " + macro));
    Arrays.stream(Flag.values()).forEach(flag -> listing.add("flags of windows", flag.toString()));
    Arrays.stream(GaitFlag.values()).forEach(flag -> listing.add("flags of gait", flag.toString()));
  }

  static void addTable(Listing listing, String table, Schema schema) {
    TypeUtil.indexNameById(schema.asStruct())
        .forEach(
            (id, name) -> {
              Types.NestedField field = schema.findField(id);
              String type = field.type().toString().replaceFirst("(?s)struct<.*", "struct");
              if (!name.matches(".*\\.(element|key|value)") || !isWithinCollection(schema, name)) {
                listing.add("table " + table, name + " " + type);
                if (field.isRequired()) {
                  listing.add("table " + table, name + " is never null");
                }
              }
            });
  }

  /** The type of a list or a map already says what it holds. */
  private static boolean isWithinCollection(Schema schema, String name) {
    return !schema.findType(name.substring(0, name.lastIndexOf('.'))).isStructType();
  }

  /** A struct's fields are listed one by one, so that it can get another. */
  static void addSqlColumn(Listing listing, String view, String name, String type) {
    int start = type.indexOf(STRUCT);
    if (start < 0) {
      listing.add("SQL view " + view, name + " " + type);
      return;
    }
    int from = start + STRUCT.length();
    int depth = 1;
    for (int i = from; depth > 0; i++) {
      char c = type.charAt(i);
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
      if (depth == 0 || (depth == 1 && c == ',')) {
        Matcher field = FIELD.matcher(type.substring(from, i));
        if (!field.matches()) {
          throw new IllegalArgumentException("Cannot read the type of " + name + ": " + type);
        }
        addSqlColumn(listing, view, name + "." + field.group(1), field.group(2));
        from = i + 1;
      }
    }
    listing.add(
        "SQL view " + view,
        name + " " + type.substring(0, start) + "STRUCT" + type.substring(from));
  }
}
