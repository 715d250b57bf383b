package io.myolake.runtime;

import io.myolake.lakehouse.sql.Query;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A result that is small enough to hold, as nulls, booleans, numbers, texts, lists and maps. */
public final class QueryResult {
  private final List<String> columns = new ArrayList<>();
  private final List<List<@Nullable Object>> rows = new ArrayList<>();

  QueryResult() {}

  Query.Sink gathering() {
    return new Query.Sink() {
      @Override
      public void columns(List<String> names) {
        columns.addAll(names);
      }

      @Override
      public void row(List<@Nullable Object> values) {
        rows.add(values);
      }
    };
  }

  /** Their names. */
  public List<String> columns() {
    return Collections.unmodifiableList(columns);
  }

  /** Each with a value for each column. */
  public List<List<@Nullable Object>> rows() {
    return Collections.unmodifiableList(rows);
  }

  /** Gives all of it to a sink. */
  public void writeTo(Query.Sink sink) throws IOException {
    sink.columns(columns);
    for (List<@Nullable Object> row : rows) {
      sink.row(row);
    }
    sink.end();
  }
}
