package io.myolake.signal.recipe;

import java.util.Locale;

/** Whether features are corrected for drift and limb position. */
public enum CorrectionMode {
  AUTO,
  NONE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
