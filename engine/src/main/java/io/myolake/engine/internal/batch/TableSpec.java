package io.myolake.engine.internal.batch;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;

/**
 * The declaration of a table whose rows are each made from an {@code R}. Its schema, its files, its
 * page in the reference, and what verify, reprocess, repair and withdraw do with it all follow from
 * this.
 *
 * @param description what a row stands for
 * @param lists gives a row's lists of floats whose columns are added to the table as needed
 * @param heldBytes the memory that a row's large values take, by a rough count, but for columns of
 *     {@link ColumnType#FLOATS}
 */
public record TableSpec<R>(
    String name,
    String description,
    Source source,
    Partitioning partitioning,
    List<Column<R>> columns,
    BiConsumer<R, BiConsumer<String, float[]>> lists,
    ToLongFunction<R> heldBytes) {
  /** Where rows come from. */
  public enum Source {
    /** Nothing can make them again. */
    ORIGINAL,
    /** They describe a recording under its current recipe, and reprocessing replaces them. */
    DERIVED,
    /** There is a set of them for each recipe that a recording has been processed with. */
    DERIVED_BY_RECIPE
  }

  /** Which rows share a file. A day is that of {@code start_time}. */
  public enum Partitioning {
    NONE,
    SUBJECT,
    SUBJECT_AND_DAY,
    SUBJECT_AND_DATASET
  }

  public TableSpec<R> withLists(BiConsumer<R, BiConsumer<String, float[]>> more) {
    return new TableSpec<>(name, description, source, partitioning, columns, more, heldBytes);
  }

  public TableSpec<R> holding(ToLongFunction<R> bytes) {
    return new TableSpec<>(name, description, source, partitioning, columns, lists, bytes);
  }

  /** The same table for rows that are given as maps from the names of their columns. */
  public TableSpec<Map<String, ?>> byName() {
    List<Column<Map<String, ?>>> named =
        columns.stream()
            .map(
                own ->
                    new Column<Map<String, ?>>(
                        own.name(),
                        own.type(),
                        own.required(),
                        own.comment(),
                        row -> row.get(own.name())))
            .toList();
    return new TableSpec<>(
        name,
        description,
        source,
        partitioning,
        named,
        (row, more) ->
            row.forEach(
                (column, value) -> {
                  if (value instanceof float[] list
                      && columns.stream().noneMatch(own -> own.name().equals(column))) {
                    more.accept(column, list);
                  }
                }),
        row -> 0);
  }
}
