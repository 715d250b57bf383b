package io.myolake.signal.internal;

/**
 * Values that no sensor gives, such as the largest float, which some devices write for "invalid".
 * One of them would overflow a filter or ring in it for many seconds, so it counts as missing.
 */
public final class ExtremeSamples {
  /** Over a thousand times the largest count of 32 bits, and above 1 V in picovolts. */
  private static final double LIMIT = 1e13;

  private ExtremeSamples() {}

  /** False for a missing value. */
  public static boolean isExtreme(double value) {
    return Math.abs(value) >= LIMIT;
  }

  /** Whether some value is extreme. */
  public static boolean anyIn(double[] values) {
    for (double value : values) {
      if (isExtreme(value)) {
        return true;
      }
    }
    return false;
  }

  /** The value, or NaN if it is extreme. */
  public static double asMissing(double value) {
    return isExtreme(value) ? Double.NaN : value;
  }

  /** The same for a block, which is not changed. Only channels that differ are copied. */
  public static double[][] asMissing(double[][] block) {
    double[][] usable = block.clone();
    for (int channel = 0; channel < block.length; channel++) {
      if (anyIn(block[channel])) {
        usable[channel] = new double[block[channel].length];
        for (int i = 0; i < usable[channel].length; i++) {
          usable[channel][i] = asMissing(block[channel][i]);
        }
      }
    }
    return usable;
  }
}
