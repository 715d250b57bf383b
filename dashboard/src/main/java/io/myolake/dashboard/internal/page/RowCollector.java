package io.myolake.dashboard.internal.page;

import io.myolake.lakehouse.sql.Query;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers a small result, as a map from column to value for each row. */
final class RowCollector implements Query.Sink {
  final List<Map<String, @Nullable Object>> rows = new ArrayList<>();
  private List<String> names = List.of();

  @Override
  public void columns(List<String> columns) {
    names = columns;
  }

  @Override
  public void row(List<@Nullable Object> values) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      row.put(names.get(i), values.get(i));
    }
    rows.add(row);
  }
}
