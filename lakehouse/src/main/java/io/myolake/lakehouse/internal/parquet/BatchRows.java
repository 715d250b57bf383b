package io.myolake.lakehouse.internal.parquet;

import io.myolake.engine.internal.batch.Batch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Some rows of some batches, in the order in which they are to be written. */
public final class BatchRows {
  private final List<Batch> batches = new ArrayList<>();
  private int[] rows = new int[16];

  /** All rows of a batch. */
  public static BatchRows of(Batch batch) {
    BatchRows all = new BatchRows();
    IntStream.range(0, batch.size()).forEach(row -> all.add(batch, row));
    return all;
  }

  public void add(Batch batch, int row) {
    if (size() == rows.length) {
      rows = Arrays.copyOf(rows, 2 * size());
    }
    rows[size()] = row;
    batches.add(batch);
  }

  public int size() {
    return batches.size();
  }

  Batch batch(int place) {
    return batches.get(place);
  }

  /** Its number in its batch. */
  int row(int place) {
    return rows[place];
  }

  /** The memory that they take, by a rough count. */
  public long bytes() {
    return IntStream.range(0, size()).mapToLong(place -> batch(place).bytes(row(place))).sum();
  }
}
