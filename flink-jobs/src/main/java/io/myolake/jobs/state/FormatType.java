package io.myolake.jobs.state;

import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;

/** A {@link Format} as the type of a Flink stream. */
public final class FormatType<T> extends TypeInformation<T> {
  private static final long serialVersionUID = 1L;

  private final Format<T> format;

  public FormatType(Format<T> format) {
    this.format = format;
  }

  @Override
  public TypeSerializer<T> createSerializer(SerializerConfig config) {
    return new FormatSerializer<>(format);
  }

  @Override
  public Class<T> getTypeClass() {
    return format.type();
  }

  @Override
  public boolean isBasicType() {
    return false;
  }

  @Override
  public boolean isTupleType() {
    return false;
  }

  @Override
  public boolean isKeyType() {
    return false;
  }

  @Override
  public int getArity() {
    return 1;
  }

  @Override
  public int getTotalFields() {
    return 1;
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof FormatType;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FormatType<?> type && type.getTypeClass().equals(getTypeClass());
  }

  @Override
  public int hashCode() {
    return getTypeClass().hashCode();
  }

  @Override
  public String toString() {
    return getTypeClass().getSimpleName();
  }
}
