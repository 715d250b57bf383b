package io.myolake.signal.feature;

/**
 * The windows of a few neighbouring channels, measured side by side. Each result has a value for
 * each of them, and is worked out when it is first asked for.
 */
interface ChannelLanes {

  /** What one pass over the samples gives. */
  enum Sum {
    ABSOLUTES,
    SQUARES,
    ABSOLUTE_STEPS,
    SQUARED_STEPS,
    ZERO_CROSSINGS,
    /** Inner samples that lie strictly between their neighbours. */
    SLOPES
  }

  /** How many channels it takes at once. */
  int count();

  /** Moves on to the channels from one on, as far as there are any. */
  void load(double[][] samples, int firstChannel);

  /** Equal to the scalar sum, bit for bit. */
  double sum(Sum sum, int lane);

  /** Equal to that of JTransforms but for rounding. */
  Spectrum.Summary spectrum(int lane);

  /** Copies the power in each bin. */
  void power(int lane, double[] bins);
}
