package io.myolake.engine.internal.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Rows of one table, column by column, with numbers and times in primitive arrays. It grows as rows
 * are added.
 */
public final class Batch {
  /** For a row's place in each column, and its small objects. */
  private static final int COLUMN_BYTES = 20;

  private final Map<String, ColumnVector> byName = new LinkedHashMap<>();
  private final ColumnVector[] declared;
  private final List<Map.Entry<String, ColumnVector>> lists = new ArrayList<>();
  private int nextList;
  private int[] rowBytes = new int[ColumnVector.FIRST_CAPACITY];
  private int size;
  private long bytes;

  /** An empty one. */
  public Batch(TableSpec<?> table) {
    table.columns().forEach(column -> byName.put(column.name(), ColumnVector.of(column.type())));
    declared = byName.values().toArray(ColumnVector[]::new);
  }

  /** Adds a row, and gives the memory that it takes, by a rough count. */
  public <R> int add(TableSpec<R> table, R row) {
    long before = bytes;
    bytes += (long) COLUMN_BYTES * declared.length + table.heldBytes().applyAsLong(row);
    for (int i = 0; i < declared.length; i++) {
      Column<R> column = table.columns().get(i);
      Object value = column.value().of(row);
      set(declared[i], column.required() ? value : column.type().storable(value));
    }
    nextList = 0;
    table.lists().accept(row, this::setList);
    if (size == rowBytes.length) {
      rowBytes = Arrays.copyOf(rowBytes, ColumnVector.capacityFor(size));
    }
    rowBytes[size] = (int) Math.min(bytes - before, Integer.MAX_VALUE);
    return rowBytes[size++];
  }

  /** Rows mostly have the same lists in the same order, which then need not be looked up. */
  private void setList(String name, float[] values) {
    if (nextList == lists.size()) {
      lists.add(Map.entry(name, byName.computeIfAbsent(name, absent -> new FloatLists())));
    } else if (!lists.get(nextList).getKey().equals(name)) {
      lists.set(
          nextList, Map.entry(name, byName.computeIfAbsent(name, absent -> new FloatLists())));
    }
    set(lists.get(nextList++).getValue(), values);
  }

  private void set(ColumnVector vector, @Nullable Object value) {
    if (value != null) {
      vector.set(size, value);
      bytes += value instanceof float[] floats ? (long) Float.BYTES * floats.length : 0;
    }
  }

  public int size() {
    return size;
  }

  /** The memory that all rows take, by a rough count. */
  public long bytes() {
    return bytes;
  }

  /** That of one row. */
  public int bytes(int row) {
    return rowBytes[row];
  }

  /** Its columns by their names. */
  public Map<String, ColumnVector> columns() {
    return Collections.unmodifiableMap(byName);
  }

  /** One value, as its {@link ColumnType} takes it. */
  public @Nullable Object get(String column, int row) {
    return byName.containsKey(column) ? byName.get(column).get(row) : null;
  }
}
