package io.myolake.dashboard.internal.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The lowest and highest value of some channels in each run of samples, so that a plot hides no
 * spike.
 */
final class MinMaxRuns {
  private final int channels;
  private final List<float[]> runs = new ArrayList<>();

  MinMaxRuns(int channels) {
    this.channels = channels;
  }

  /** Begins a run, which is missing until it gets a value. */
  void begin() {
    float[] run = new float[2 * channels];
    Arrays.fill(run, Float.NaN);
    runs.add(run);
  }

  /** Adds samples of the channels from {@code first} on to the latest run. */
  void add(double[][] values, int first, int from, int to) {
    float[] run = runs.get(runs.size() - 1);
    for (int channel = 0; channel < channels; channel++) {
      double[] row = values[first + channel];
      double low = Float.isNaN(run[channel]) ? Double.POSITIVE_INFINITY : run[channel];
      double high = Float.isNaN(run[channel]) ? Double.NEGATIVE_INFINITY : run[channels + channel];
      for (int i = from; i < to; i++) {
        low = row[i] < low ? row[i] : low;
        high = row[i] > high ? row[i] : high;
      }
      if (low <= high) {
        run[channel] = (float) low;
        run[channels + channel] = (float) high;
      }
    }
  }

  /** For each channel, {@code low} and {@code high} by run. */
  List<Map<String, float[]>> byChannel() {
    return IntStream.range(0, channels)
        .mapToObj(channel -> Map.of("low", column(channel), "high", column(channels + channel)))
        .toList();
  }

  private float[] column(int place) {
    float[] column = new float[runs.size()];
    for (int i = 0; i < column.length; i++) {
      column[i] = runs.get(i)[place];
    }
    return column;
  }
}
