package io.myolake.agent.radio;

import java.util.Arrays;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * The spectrum of each antenna over one block. Blocks overlap, so that filters can be applied to
 * the spectra.
 */
final class AntennaSpectra {
  /**
   * A block holds about this many bits. Twice as many would make the library start threads for
   * each, at three times the cost.
   */
  private static final int BITS = 128;

  /**
   * Complex samples in a block; those at each end that only the filters need; and those that each
   * block moves on by.
   */
  final int size;

  final int margin;
  final int hop;

  /** By antenna, with the real and the imaginary part of each bin side by side. */
  final float[][] bins;

  private final float[][] samples;
  private final FloatFFT_1D transform;
  private int filled;

  AntennaSpectra(Radio radio) {
    size = Integer.highestOneBit((int) (1.5 * BITS * radio.rate() / radio.bitRate()));
    margin = size / 16;
    hop = size - 2 * margin;
    bins = new float[radio.geometry().antennas()][2 * size];
    samples = new float[bins.length][2 * size];
    transform = new FloatFFT_1D(size);
    filled = margin;
  }

  /** How many instants the block still lacks. */
  int room() {
    return size - filled;
  }

  /** Takes instants that fit, each with the two parts of every antenna. */
  void add(float[] parts, int instants) {
    int width = 2 * samples.length;
    for (int antenna = 0; antenna < samples.length; antenna++) {
      float[] own = samples[antenna];
      for (int i = 0; i < instants; i++) {
        own[2 * (filled + i)] = parts[i * width + 2 * antenna];
        own[2 * (filled + i) + 1] = parts[i * width + 2 * antenna + 1];
      }
    }
    filled += instants;
  }

  /** Takes the spectra of the block, which is filled with silence, and begins the next. */
  void close() {
    for (int antenna = 0; antenna < samples.length; antenna++) {
      Arrays.fill(samples[antenna], 2 * filled, 2 * size, 0);
      System.arraycopy(samples[antenna], 0, bins[antenna], 0, 2 * size);
      transform.complexForward(bins[antenna]);
      System.arraycopy(samples[antenna], 2 * hop, samples[antenna], 0, 4 * margin);
    }
    filled = 2 * margin;
  }
}
