package io.myolake.schemas;

/** A device's own type of sample. The order is that of the Avro schema. */
public enum SampleType {
  INT8(1),
  INT16(2),
  INT24(3),
  INT32(4),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  /** The size of one sample. */
  public int bytes() {
    return bytes;
  }

  boolean isWhole() {
    return this != FLOAT32 && this != FLOAT64;
  }

  @Override
  public String toString() {
    return EnumNames.spell(this);
  }
}
