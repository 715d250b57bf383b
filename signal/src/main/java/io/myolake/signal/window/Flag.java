package io.myolake.signal.window;

import java.util.Locale;

/** A reason to treat a window with care. */
public enum Flag {
  /** The filters have not yet settled, after the start or a gap. */
  WARM_UP,
  /** Samples are missing shortly before the window, or in some of its channels. */
  GAP,
  /** A feature is undefined in some channel, as the mean frequency of a flat one is. */
  UNDEFINED,
  /** Not all samples have the window's label. */
  MIXED_LABEL,
  /** Not all samples have the window's position. */
  MIXED_POSITION;

  private final String spelling = name().toLowerCase(Locale.ROOT).replace('_', '-');

  @Override
  public String toString() {
    return spelling;
  }
}
