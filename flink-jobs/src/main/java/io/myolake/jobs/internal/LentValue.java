package io.myolake.jobs.internal;

import static java.util.Objects.requireNonNull;

import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.jspecify.annotations.Nullable;

/**
 * A value of the state that is lent to Flink for a snapshot. Flink would copy it when it is next
 * changed, by writing it and reading it back. This one is written once: by the snapshot's thread,
 * or by the task's if that needs it first.
 */
public final class LentValue<T> {
  private static final ThreadLocal<DataOutputSerializer> BUFFER =
      ThreadLocal.withInitial(() -> new DataOutputSerializer(1 << 16));

  private final TypeSerializer<T> serializer;
  private @Nullable T value;
  private byte @Nullable [] bytes;
  private boolean written;

  public LentValue(T value, TypeSerializer<T> serializer) {
    this.value = value;
    this.serializer = serializer;
  }

  /** Writes the value as it was when it was lent. */
  public void write(DataOutput out) throws IOException {
    byte[] own;
    int length;
    synchronized (this) {
      if (bytes == null) {
        DataOutputSerializer buffer = serialise();
        own = buffer.getSharedBuffer();
        length = buffer.length();
      } else {
        own = bytes;
        length = bytes.length;
      }
      written = true;
    }
    out.write(own, 0, length);
  }

  private DataOutputSerializer serialise() throws IOException {
    DataOutputSerializer buffer = BUFFER.get();
    buffer.clear();
    serializer.serialize(requireNonNull(value), buffer);
    return buffer;
  }

  /** Gives the value back for changing. This must then be replaced before the next snapshot. */
  public synchronized T takeBack() throws IOException {
    bytes = serialise().getCopyOfBuffer();
    return release();
  }

  /** The same if only one snapshot has been begun since it was lent. */
  public synchronized T takeBackFromOne() throws IOException {
    return written ? release() : takeBack();
  }

  private T release() {
    T own = requireNonNull(value);
    value = null;
    return own;
  }
}
