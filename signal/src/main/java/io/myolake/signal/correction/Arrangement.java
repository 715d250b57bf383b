package io.myolake.signal.correction;

/** How the electrodes lie. Only a ring can be turned. */
public enum Arrangement {
  RING,
  NONE
}
