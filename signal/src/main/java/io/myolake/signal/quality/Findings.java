package io.myolake.signal.quality;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;

/** What one window has shown of each channel. */
public final class Findings {
  private final Map<Flag, BitSet> flagged = new EnumMap<>(Flag.class);

  /** The channels that miss a sample. */
  final BitSet absent;

  /** The variance of the raw samples by channel, and the part of it at each mains frequency. */
  final double[] power;

  final double[][] hum;

  Findings(BitSet absent, int channels, int frequencies) {
    this.absent = absent;
    power = new double[channels];
    hum = new double[frequencies][channels];
  }

  /** Flags a channel, from 0. */
  public void flag(Flag flag, int channel) {
    flagged.computeIfAbsent(flag, none -> new BitSet()).set(channel);
  }

  /** The channels of each flag that some channel has. */
  public Map<Flag, BitSet> flagged() {
    return flagged;
  }

  boolean has(Flag flag, int channel) {
    BitSet channels = flagged.get(flag);
    return channels != null && channels.get(channel);
  }

  /** How many mains frequencies were measured. */
  public int grids() {
    return hum.length;
  }

  /** Counts more of a channel's raw power as hum of one of those. */
  public void addHum(int grid, int channel, double more) {
    hum[grid][channel] = Math.min(power[channel], hum[grid][channel] + more);
  }

  /** Takes back a channel's flag for motion, if a signal of this RMS accounts for its power. */
  public void excuseMotion(int channel, double rms) {
    BitSet channels = flagged.get(Flag.MOTION);
    if (channels != null && power[channel] < rms * rms) {
      channels.clear(channel);
      if (channels.isEmpty()) {
        flagged.remove(Flag.MOTION);
      }
    }
  }
}
