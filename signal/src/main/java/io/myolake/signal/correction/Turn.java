package io.myolake.signal.correction;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * How a ring sits, compared with the reference.
 *
 * @param electrodes what the reference had on channel c is now on channel c + electrodes
 * @param mirrored whether the order of the channels must first be reversed
 */
record Turn(double electrodes, boolean mirrored) {
  static final Turn NONE = new Turn(0, false);

  Turn plus(double more) {
    return new Turn(electrodes + more, mirrored);
  }

  /** From above -180 up to 180. */
  double degrees(int channels) {
    double degrees = 360 * Math.IEEEremainder(electrodes, channels) / channels;
    return degrees == -180 ? 180 : degrees + 0.0;
  }

  /** In electrodes, the shorter way round. A mirror is half a ring away. */
  double distance(Turn other, int channels) {
    return mirrored == other.mirrored
        ? Math.abs(Math.IEEEremainder(electrodes - other.electrodes, channels))
        : channels / 2.0;
  }

  /**
   * Undoes the turn in the first {@code length} values of a vector, by Catmull-Rom interpolation.
   */
  double[] undo(double[] vector, int length, int channels) {
    int whole = (int) Math.floor(electrodes);
    double t = electrodes - whole;
    double[] taps = {
      t * (t * (2 - t) - 1) / 2,
      (t * t * (3 * t - 5) + 2) / 2,
      t * (t * (4 - 3 * t) + 1) / 2,
      t * t * (t - 1) / 2
    };
    double[] undone = new double[length];
    for (int tap = 0; tap < taps.length; tap++) {
      int source = Math.floorMod(whole + tap - 1, channels);
      for (int channel = 0; channel < channels && taps[tap] != 0; channel++) {
        int from = mirrored ? channels - 1 - source : source;
        for (int first = 0; first < length; first += channels) {
          undone[first + channel] += taps[tap] * vector[first + from];
        }
        source = source + 1 == channels ? 0 : source + 1;
      }
    }
    return undone;
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(electrodes);
    out.writeBoolean(mirrored);
  }

  static Turn read(DataInput in) throws IOException {
    return new Turn(in.readDouble(), in.readBoolean());
  }
}
