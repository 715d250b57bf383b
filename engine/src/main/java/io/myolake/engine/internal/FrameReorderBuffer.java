package io.myolake.engine.internal;

import io.myolake.jobs.state.Bytes;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.InvalidFrameException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Gives a recording's frames back in sequence. Those after a hole wait for it, within limits. */
final class FrameReorderBuffer {
  static final int MOST_FRAMES = 1024;
  private static final int MOST_BYTES = 16 << 20;

  /** Encoded, as they would be in a checkpoint. */
  private final NavigableMap<Long, byte[]> held = new TreeMap<>();

  private long heldBytes;
  private long next;

  /** Whether the frame's turn has passed, because its hole was given up. */
  boolean isLate(Frame frame) {
    return frame.sequence() < next;
  }

  boolean isWaiting() {
    return !held.isEmpty();
  }

  /** Takes a frame that is new and not late, and gives all whose turn has come. */
  void add(Frame frame, Consumer<Frame> inOrder) {
    if (frame.sequence() == next) {
      next++;
      inOrder.accept(frame);
    } else {
      hold(frame.sequence(), FrameCodec.encode(frame));
    }
    while (isWaiting()
        && (held.firstKey() == next || held.size() > MOST_FRAMES || heldBytes > MOST_BYTES)) {
      releaseFirst(inOrder);
    }
  }

  /** Gives up every hole. */
  void releaseAll(Consumer<Frame> inOrder) {
    while (isWaiting()) {
      releaseFirst(inOrder);
    }
  }

  private void hold(long sequence, byte[] frame) {
    held.put(sequence, frame);
    heldBytes += frame.length;
  }

  private void releaseFirst(Consumer<Frame> inOrder) {
    Map.Entry<Long, byte[]> first = held.pollFirstEntry();
    heldBytes -= first.getValue().length;
    next = first.getKey() + 1;
    try {
      inOrder.accept(FrameCodec.decode(first.getValue()));
    } catch (InvalidFrameException e) {
      throw new IllegalStateException(
          "Cannot read a frame in the job's state: " + e.getMessage(), e);
    }
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(next);
    out.writeInt(held.size());
    for (Map.Entry<Long, byte[]> frame : held.entrySet()) {
      out.writeLong(frame.getKey());
      Bytes.write(out, frame.getValue());
    }
  }

  void read(DataInput in) throws IOException {
    next = in.readLong();
    for (int count = in.readInt(); count > 0; count--) {
      hold(in.readLong(), Bytes.read(in));
    }
  }
}
