package io.myolake.lakehouse.sql;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.upkeep.Expiry;
import io.myolake.lakehouse.sql.internal.SqlText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;

/** Finds what would make a query's result silently other than its writer thinks. */
final class QueryWarnings {
  private QueryWarnings() {}

  /** The filters are those by which each table's files were chosen. */
  static List<String> of(Lake lake, String sql, Map<LakeTable, Expression> filters)
      throws IOException {
    SqlText text = new SqlText(sql);
    List<String> warnings = new ArrayList<>();
    if (text.unshownResults() > 0) {
      warnings.add(
          "Only the last statement's result is given, and not that of the "
              + text.unshownResults()
              + " before it. Give each a call of its own");
    }
    text.indexedByZero()
        .ifPresent(
            name ->
                warnings.add(
                    "%1$s[0] is null, since lists count from 1. The first is %1$s[1]"
                        .formatted(name)));
    for (Map.Entry<LakeTable, Expression> filter : filters.entrySet()) {
      LakeTable table = filter.getKey();
      long expired =
          Expiry.TABLES.contains(table) ? Expiry.reachedBy(lake, table, filter.getValue()) : 0;
      if (expired > 0) {
        warnings.add(
            "The rows of "
                + table
                + " have expired for "
                + expired
                + " recordings that this query may reach. The table expirations lists them, and reprocess brings them back");
      }
      if (table.isByRecipe()
          && text.reads(table.toString())
          && !text.names("recipe")
          && hasSeveralRecipes(lake, table, filter.getValue())) {
        warnings.add(
            "%1$s has rows of several recipes, so a recording may count more than once. Read current_%1$s, or name a recipe"
                .formatted(table));
      }
    }
    return warnings;
  }

  /** By the files' bounds alone. */
  private static boolean hasSeveralRecipes(Lake lake, LakeTable name, Expression filter)
      throws IOException {
    if (lake.plan(LakeTable.RECIPES, Expressions.alwaysTrue()).stream()
            .mapToLong(DataFile::recordCount)
            .sum()
        < 2) {
      return false;
    }
    Table table = lake.table(name);
    int column = table.schema().findField("recipe").fieldId();
    return Lake.plan(table.newScan().includeColumnStats(List.of("recipe")).filter(filter)).stream()
            .flatMap(file -> Stream.of(file.lowerBounds(), file.upperBounds()))
            .filter(Objects::nonNull)
            .map(bounds -> bounds.get(column))
            .filter(Objects::nonNull)
            .distinct()
            .count()
        > 1;
  }
}
