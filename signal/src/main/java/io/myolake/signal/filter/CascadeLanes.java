package io.myolake.signal.filter;

/** Filters several channels side by side, with the arithmetic that {@link Cascade} has for one. */
interface CascadeLanes {
  /** The most samples that it takes at once. They stay in the first cache through all sections. */
  int SAMPLES = 256;

  /** How many channels it takes at once. */
  int count();

  /**
   * Takes the samples of the channels from one on, as far as there are any, less each one's origin.
   */
  void load(double[][] values, int first, int from, int to, double[] origins);

  /** Takes them through a section, whose two delays stand at a place of each channel's. */
  void filter(Biquad section, double[][] delays, int place);

  /** Puts them back, plus a multiple of each one's origin. */
  void store(double[][] values, double[] origins, double gain);
}
