package io.myolake.agent.radio;

import io.myolake.settings.Geometry;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * Takes one beacon out of the spectra. In each array it finds the carrier, which that array's
 * oscillator has moved, and the phase of it at each antenna. With those it adds the antennas in
 * step, which also turns away other beacons and reflections.
 */
final class BeaconTuner {
  /**
   * As shares of the bit rate: how far a carrier may be from its frequency, and the band round it
   * that gives the phases.
   */
  private static final double SEARCH = 0.25;

  private static final double CARRIER = 0.03;

  /** The least power of a carrier's bin, as a multiple of the mean in the band that is searched. */
  private static final double PRESENT = 4;

  /** An antenna with less than this share of its array's mean amplitude is dead. */
  private static final double DEAD = 0.15;

  /** The block's envelope, without its margins, and its values a second. */
  final float[] envelope;

  final double rate;

  private final Geometry geometry;
  private final AntennaSpectra spectra;
  private final int centre;
  private final int search;
  private final int carrier;
  private final float[] passband;
  private final float[] beam;
  private final FloatFFT_1D transform;

  /** The carrier at each antenna of the open array. */
  private final double[] re;

  private final double[] im;

  BeaconTuner(Radio radio, Radio.Beacon beacon, AntennaSpectra spectra) {
    this.spectra = spectra;
    geometry = radio.geometry();
    double binsPerBit = radio.bitRate() / radio.rate() * spectra.size;
    int size = Math.min(spectra.size, Integer.highestOneBit((int) (7 * binsPerBit)));
    rate = radio.rate() * size / spectra.size;
    envelope = new float[size * (spectra.hop / spectra.margin) / (spectra.size / spectra.margin)];
    centre = (int) Math.round(beacon.frequency() / radio.rate() * spectra.size);
    search = (int) (SEARCH * binsPerBit);
    carrier = (int) (CARRIER * binsPerBit);
    passband = new float[(int) (Radio.WIDTH / 2 * binsPerBit) + 1];
    for (int bin = 0; bin < passband.length; bin++) {
      passband[bin] = (float) gain(bin / binsPerBit);
    }
    beam = new float[2 * size];
    transform = new FloatFFT_1D(size);
    re = new double[geometry.antennas()];
    im = new double[re.length];
  }

  /**
   * Turns square bits into raised-cosine pulses, so that in a narrow band no bit disturbs the
   * middle of the next.
   */
  private static double gain(double frequency) {
    double rollOff = Radio.WIDTH - 1;
    double edge = Math.max(0, (frequency - (1 - rollOff) / 2) / rollOff);
    double square =
        frequency == 0 ? 1 : StrictMath.sin(Math.PI * frequency) / (Math.PI * frequency);
    return (1 + StrictMath.cos(Math.PI * edge)) / 2 / square;
  }

  /**
   * Fills the envelope, and gives each antenna's phase over its array's first that works, or NaN.
   */
  double[] tune() {
    double[] phases = new double[re.length];
    Arrays.fill(phases, Double.NaN);
    double[] power = new double[envelope.length];
    int skipped = (beam.length / 2 - envelope.length) / 2;
    for (int array = 0; array < geometry.arrays(); array++) {
      int first = geometry.first(array);
      int end = geometry.first(array + 1);
      OptionalInt peak = peak(first, end);
      if (peak.isPresent()) {
        steer(first, end, peak.getAsInt());
        measure(first, end, phases);
        combine(first, end, peak.getAsInt());
        for (int i = 0; i < power.length; i++) {
          double real = beam[2 * (skipped + i)];
          double imaginary = beam[2 * (skipped + i) + 1];
          power[i] += real * real + imaginary * imaginary;
        }
      }
    }
    for (int i = 0; i < power.length; i++) {
      envelope[i] = (float) Math.sqrt(power[i]);
    }
    return phases;
  }

  private int at(int bin) {
    return 2 * (bin & (spectra.size - 1));
  }

  private OptionalInt peak(int first, int end) {
    int best = centre;
    double most = 0;
    double sum = 0;
    for (int bin = centre - search; bin <= centre + search; bin++) {
      double power = 0;
      for (int antenna = first; antenna < end; antenna++) {
        double real = spectra.bins[antenna][at(bin)];
        double imaginary = spectra.bins[antenna][at(bin) + 1];
        power += real * real + imaginary * imaginary;
      }
      sum += power;
      best = power > most ? bin : best;
      most = Math.max(most, power);
    }
    return most > PRESENT * sum / (2 * search + 1) ? OptionalInt.of(best) : OptionalInt.empty();
  }

  /**
   * Correlates each antenna with the sum of all, over the bins round the carrier. The result has a
   * length of 1.
   */
  private void steer(int first, int end, int peak) {
    Arrays.fill(re, first, end, 0);
    Arrays.fill(im, first, end, 0);
    for (int bin = peak - carrier; bin <= peak + carrier; bin++) {
      double sumRe = 0;
      double sumIm = 0;
      for (int antenna = first; antenna < end; antenna++) {
        float[] x = spectra.bins[antenna];
        sumRe += (double) x[at(bin)] * x[at(peak)] + (double) x[at(bin) + 1] * x[at(peak) + 1];
        sumIm += (double) x[at(bin) + 1] * x[at(peak)] - (double) x[at(bin)] * x[at(peak) + 1];
      }
      for (int antenna = first; antenna < end; antenna++) {
        float[] x = spectra.bins[antenna];
        re[antenna] += x[at(bin)] * sumRe + x[at(bin) + 1] * sumIm;
        im[antenna] += x[at(bin) + 1] * sumRe - x[at(bin)] * sumIm;
      }
    }
    double length = Math.sqrt(IntStream.range(first, end).mapToDouble(this::power).sum());
    for (int antenna = first; antenna < end; antenna++) {
      re[antenna] /= length;
      im[antenna] /= length;
    }
  }

  private double power(int antenna) {
    return re[antenna] * re[antenna] + im[antenna] * im[antenna];
  }

  private void measure(int first, int end, double[] phases) {
    int origin = -1;
    for (int antenna = first; antenna < end; antenna++) {
      if (power(antenna) * (end - first) > DEAD * DEAD) {
        origin = origin < 0 ? antenna : origin;
        phases[antenna] =
            StrictMath.atan2(
                im[antenna] * re[origin] - re[antenna] * im[origin],
                re[antenna] * re[origin] + im[antenna] * im[origin]);
      }
    }
  }

  /** Leaves the array's filtered signal in the beam. */
  private void combine(int first, int end, int peak) {
    Arrays.fill(beam, 0);
    for (int antenna = first; antenna < end; antenna++) {
      float[] x = spectra.bins[antenna];
      float weightRe = (float) re[antenna];
      float weightIm = (float) im[antenna];
      for (int away = 1 - passband.length; away < passband.length; away++) {
        int from = at(peak + away);
        int to = 2 * away & (beam.length - 1);
        float gain = passband[Math.abs(away)];
        beam[to] += gain * (x[from] * weightRe + x[from + 1] * weightIm);
        beam[to + 1] += gain * (x[from + 1] * weightRe - x[from] * weightIm);
      }
    }
    transform.complexInverse(beam, true);
  }
}
