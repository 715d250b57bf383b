package io.myolake.jobs.state;

import static java.util.Objects.requireNonNull;

import io.myolake.jobs.internal.LentValue;
import io.myolake.jobs.internal.UnknownVersionException;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Format} as Flink's serializer. Each value carries its version, so none needs migrating.
 */
public final class FormatSerializer<T> extends TypeSerializer<T> {
  private static final long serialVersionUID = 1L;

  private final Format<T> format;

  public FormatSerializer(Format<T> format) {
    this.format = format;
  }

  @Override
  public void serialize(T value, DataOutputView out) throws IOException {
    if (value instanceof LentValue<?> lent) {
      lent.write(out);
    } else {
      out.writeByte(format.version());
      format.write(value, out);
    }
  }

  @Override
  public T deserialize(DataInputView in) throws IOException {
    int version = in.readUnsignedByte();
    if (version > format.version()) {
      throw new UnknownVersionException(format.type(), version);
    }
    return format.read(version, in);
  }

  @Override
  public T deserialize(T reuse, DataInputView in) throws IOException {
    return deserialize(in);
  }

  @Override
  public T copy(T value) {
    if (value instanceof LentValue) {
      return value;
    }
    try {
      DataOutputSerializer out = new DataOutputSerializer(1024);
      serialize(value, out);
      return deserialize(new DataInputDeserializer(out.getSharedBuffer(), 0, out.length()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public T copy(T value, T reuse) {
    return copy(value);
  }

  @Override
  public void copy(DataInputView in, DataOutputView out) throws IOException {
    serialize(deserialize(in), out);
  }

  @Override
  public boolean isImmutableType() {
    return false;
  }

  @Override
  public TypeSerializer<T> duplicate() {
    return this;
  }

  @Override
  public @Nullable T createInstance() {
    return null;
  }

  @Override
  public int getLength() {
    return -1;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FormatSerializer<?> serializer
        && serializer.format.type().equals(format.type());
  }

  @Override
  public int hashCode() {
    return format.type().hashCode();
  }

  @Override
  public TypeSerializerSnapshot<T> snapshotConfiguration() {
    Snapshot<T> snapshot = new Snapshot<>();
    snapshot.format = format;
    return snapshot;
  }

  /** Flink stores the name of this one class in savepoints, so it must not move. */
  public static final class Snapshot<T> implements TypeSerializerSnapshot<T> {
    private @Nullable Format<T> format;

    @Override
    public int getCurrentVersion() {
      // Version 1 differs only in its names, which FormatNames knows.
      return 2;
    }

    @Override
    public void writeSnapshot(DataOutputView out) throws IOException {
      out.writeUTF(FormatNames.of(requireNonNull(format)));
    }

    @Override
    @SuppressWarnings("unchecked") // resolveSchemaCompatibility compares the types.
    public void readSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
      format = (Format<T>) FormatNames.find(in.readUTF(), loader);
    }

    @Override
    public TypeSerializer<T> restoreSerializer() {
      return new FormatSerializer<>(requireNonNull(format));
    }

    @Override
    public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(
        TypeSerializerSnapshot<T> old) {
      return old.restoreSerializer().equals(restoreSerializer())
          ? TypeSerializerSchemaCompatibility.compatibleAsIs()
          : TypeSerializerSchemaCompatibility.incompatible();
    }
  }
}
