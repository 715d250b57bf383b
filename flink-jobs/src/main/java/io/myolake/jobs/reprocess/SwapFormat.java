package io.myolake.jobs.reprocess;

import io.myolake.jobs.state.Format;
import io.myolake.lakehouse.write.Swap;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Swaps, on their way to the operator that publishes them. No snapshot holds any. */
final class SwapFormat implements Format<Swap> {
  private static final long serialVersionUID = 1L;

  @Override
  public Class<Swap> type() {
    return Swap.class;
  }

  @Override
  public int version() {
    return 1;
  }

  @Override
  public void write(Swap swap, DataOutput out) throws IOException {
    swap.write(out);
  }

  @Override
  public Swap read(int version, DataInput in) throws IOException {
    return Swap.read(in);
  }
}
