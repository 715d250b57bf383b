package io.myolake.schemas;

/** How a stream's channels lie on the body. The order is that of the Avro schema. */
public enum Layout {
  NONE,
  /** Evenly spaced round the limb, in channel order. */
  RING;

  /** Reads a name as flags and tables spell it, in any letter case. */
  public static Layout of(String name) {
    return EnumNames.parse("layout", name, values());
  }

  @Override
  public String toString() {
    return EnumNames.spell(this);
  }
}
