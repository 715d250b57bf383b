package io.myolake.engine.internal.batch;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds the columns of rows that are each made from an {@code R}. A released column is never
 * removed, and never changes its meaning.
 */
public final class Columns<R> {
  private final List<Column<R>> columns = new ArrayList<>();

  public Columns<R> required(String name, ColumnType type, String comment, Column.Value<R> value) {
    columns.add(new Column<>(name, type, true, comment, value));
    return this;
  }

  /** For a table whose rows are filled by name. */
  public Columns<R> required(String name, ColumnType type, String comment) {
    return required(name, type, comment, row -> null);
  }

  public Columns<R> optional(String name, ColumnType type, String comment, Column.Value<R> value) {
    columns.add(new Column<>(name, type, false, comment, value));
    return this;
  }

  /** For a table whose rows are filled by name. */
  public Columns<R> optional(String name, ColumnType type, String comment) {
    return optional(name, type, comment, row -> null);
  }

  /** Adds the columns of a part of the row. They are all null where the part is. */
  public <T> Columns<R> with(Columns<T> others, Part<R, T> part) {
    for (Column<T> other : others.columns) {
      columns.add(
          new Column<>(
              other.name(),
              other.type(),
              other.required(),
              other.comment(),
              row -> {
                T own = part.of(row);
                return own == null ? null : other.value().of(own);
              }));
    }
    return this;
  }

  /** Gives a part of a row. */
  public interface Part<R, T> {
    @Nullable T of(R row);
  }

  List<Column<R>> list() {
    return List.copyOf(columns);
  }

  /** Ends the declaration. */
  public TableSpec<R> table(
      String name,
      TableSpec.Source source,
      TableSpec.Partitioning partitioning,
      String description) {
    return new TableSpec<>(
        name, description, source, partitioning, list(), (row, lists) -> {}, row -> 0);
  }
}
