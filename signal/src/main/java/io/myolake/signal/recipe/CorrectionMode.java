package io.myolake.signal.recipe;

import java.util.Locale;

/** Whether features are corrected for drift and limb position. */
public enum CorrectionMode {
  /** Each window by what came before it. */
  AUTO,
  NONE,
  /** Each session by all of it, once it has ended. Until then, as {@link #AUTO}. */
  SESSION;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
