package io.myolake.lakehouse.internal.parquet;

import io.myolake.engine.internal.batch.Batch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Some rows of some batches, in the order in which they are to be written. */
public final class BatchRows {
  private final List<Batch> batches = new ArrayList<>();
  private int[] rows = new int[16];

  /** All rows of a batch. */
  public static BatchRows of(Batch batch) {
    BatchRows all = new BatchRows();
    all.addAll(batch);
    return all;
  }

  public void addAll(Batch batch) {
    for (int row = 0; row < batch.size(); row++) {
      add(batch, row);
    }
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
}
