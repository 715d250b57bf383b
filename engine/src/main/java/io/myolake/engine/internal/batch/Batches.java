package io.myolake.engine.internal.batch;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/** Gathers rows into one batch for each table. */
public final class Batches implements RowSink {
  private final Map<String, Batch> batches = new HashMap<>();
  private final Predicate<TableSpec<?>> wanted;

  /** It drops the rows of other tables. */
  public Batches(Predicate<TableSpec<?>> wanted) {
    this.wanted = wanted;
  }

  @Override
  public <R> void add(TableSpec<R> table, R row) {
    if (wanted.test(table)) {
      of(table).add(table, row);
    }
  }

  /** The rows of a table so far. */
  public Batch of(TableSpec<?> table) {
    return batches.computeIfAbsent(table.name(), name -> new Batch(table));
  }
}
