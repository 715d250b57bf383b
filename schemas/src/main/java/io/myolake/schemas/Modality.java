package io.myolake.schemas;

/** What a stream measures. The order is that of the Avro schema. */
public enum Modality {
  EMG,
  EMG_ENVELOPE,
  FMG,
  MMG,
  EIM,
  ACCEL,
  GYRO,
  ORIENTATION,
  PRESSURE,
  TEMPERATURE,
  FOOT_FORCE,
  PHASE,
  OTHER;

  /** Reads a name as flags and tables spell it, in any letter case. */
  public static Modality of(String name) {
    return EnumNames.parse("modality", name, values());
  }

  /** The name in flags and tables, such as {@code emg-envelope}. */
  @Override
  public String toString() {
    return EnumNames.spell(this);
  }
}
