package io.myolake.signal.correction.internal.gesture;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * How a ring sits, compared with the reference.
 *
 * @param electrodes what the reference had on channel c is now on channel c + electrodes
 * @param mirrored whether the order of the channels must first be reversed
 */
public record RingRotation(double electrodes, boolean mirrored) {
  public static final RingRotation NONE = new RingRotation(0, false);

  public RingRotation plus(double more) {
    return new RingRotation(electrodes + more, mirrored);
  }

  /** From above -180 up to 180. */
  public double degrees(int channels) {
    double degrees = 360 * Math.IEEEremainder(electrodes, channels) / channels;
    return degrees == -180 ? 180 : degrees + 0.0;
  }

  /** In electrodes, the shorter way round. A mirror is half a ring away. */
  public double distance(RingRotation other, int channels) {
    return mirrored == other.mirrored
        ? Math.abs(Math.IEEEremainder(electrodes - other.electrodes, channels))
        : channels / 2.0;
  }

  /**
   * Undoes the turn in the first {@code length} values of a vector, by Catmull-Rom interpolation.
   */
  public double[] undo(double[] vector, int length, int channels) {
    int whole = (int) Math.floor(electrodes);
    double t = electrodes - whole;
    double[] taps = {
      t * (t * (2 - t) - 1) / 2,
      (t * t * (3 * t - 5) + 2) / 2,
      t * (t * (4 - 3 * t) + 1) / 2,
      t * t * (t - 1) / 2
    };
    double[] undone = new double[length];
    // One row at a time, unrolled from the ring, so that the taps read it in a straight line.
    double[] row = new double[channels + taps.length - 1];
    int start = Math.floorMod(whole - 1, channels);
    for (int first = 0; first < length; first += channels) {
      int source = start;
      for (int i = 0; i < row.length; i++) {
        row[i] = vector[first + (mirrored ? channels - 1 - source : source)];
        source = source + 1 == channels ? 0 : source + 1;
      }
      for (int c = 0; c < channels; c++) {
        undone[first + c] =
            taps[0] * row[c] + taps[1] * row[c + 1] + taps[2] * row[c + 2] + taps[3] * row[c + 3];
      }
    }
    return undone;
  }

  /** For each channel, the one that {@link #undo} takes most from. */
  int[] sources(int channels) {
    int[] sources = new int[channels];
    for (int channel = 0; channel < channels; channel++) {
      int source = Math.floorMod(channel + Math.round(electrodes), channels);
      sources[channel] = mirrored ? channels - 1 - source : source;
    }
    return sources;
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(electrodes);
    out.writeBoolean(mirrored);
  }

  static RingRotation read(DataInput in) throws IOException {
    return new RingRotation(in.readDouble(), in.readBoolean());
  }
}
