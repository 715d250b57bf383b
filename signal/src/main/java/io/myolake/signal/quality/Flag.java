package io.myolake.signal.quality;

import java.util.Locale;

/** A reason to treat a window with care. */
public enum Flag {
  WARM_UP(
      "It begins within three time constants of the filters' start or restart: 0.76 s with a 50 Hz notch"),
  GAP(
      "A channel misses samples in it, or it begins that soon after a gap, or it is the first after one"),
  UNDEFINED("A value is null because it is undefined, as the mean frequency of a flat channel is"),
  MIXED_LABEL("Not all its samples have the same label"),
  MIXED_POSITION("Not all its samples have the same position"),
  FLAT(
      "A muscle signal has kept one value throughout it, and for at least 16 samples. Force cells count only if their whole module has"),
  CLIPPING(
      "A sample is at the end of the profile's range; for force, at the upper end. Without a range, EMG or MMG has three samples, two of them in a row, at its extreme so far"),
  LEAD_OFF(
      "95 % of an EMG or impedance channel's samples are clipped, or its hum has 100 times the power of the median channel's whole signal"),
  MAINS(
      "Most of the raw EMG's power is mains hum, which points to poor contact even where the filters remove it"),
  MOTION("Most of the raw EMG's power is below about 15 Hz, as when a cable or an electrode moves"),
  SETTLING(
      "Impedance has not settled since its excitation began or changed, and its values are null"),
  EXTREME(
      "A sample in it has a size of 10^13 or more, which no sensor gives. It counts as missing, so the channel's values are null"),
  MERGED(
      "For no window: a contraction that holds a rest shorter than its pause. The table shows it as the column merged"),
  HUM(
      "A quarter or more of the filtered EMG's power is at multiples of the mains frequency, so its features are wrong. --remove harmonics takes those out"),
  HEARTBEAT(
      "The EMG has had five like spikes in the rhythm of a heart, and the recipe does not filter them. --remove heartbeat does");

  private final String spelling = name().toLowerCase(Locale.ROOT).replace('_', '-');
  private final String description;

  Flag(String description) {
    this.description = description;
  }

  /** When a window gets it. */
  public String description() {
    return description;
  }

  @Override
  public String toString() {
    return spelling;
  }
}
