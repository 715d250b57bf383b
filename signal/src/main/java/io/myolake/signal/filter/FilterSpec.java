package io.myolake.signal.filter;

import io.myolake.signal.Numbers;
import java.util.List;

/** The settings of one filter, apart from any stream. Frequencies are in Hz. */
public sealed interface FilterSpec {
  /**
   * Makes the filter for a stream.
   *
   * @throws IllegalArgumentException if it is impossible at this rate
   */
  Filter start(double rate, int channels, Mains mains);

  /** A second-order notch at the mains frequency, {@code q} times narrower than that frequency. */
  record Notch(double q) implements FilterSpec {
    @Override
    public Filter start(double rate, int channels, Mains mains) {
      return new MainsNotch(mains, q, rate, channels);
    }
  }

  /** A Butterworth band-pass, or its high-pass alone where {@code high} is not below Nyquist. */
  record BandPass(double low, double high, int order) implements FilterSpec {
    @Override
    public Filter start(double rate, int channels, Mains mains) {
      checkBelowNyquist("band-pass low", low, rate);
      List<Biquad> sections =
          high < rate / 2
              ? Butterworth.bandPass(order, low, high, rate)
              : Butterworth.highPass(order, low, rate);
      return new Cascade(sections, 0, channels);
    }
  }

  /** A Butterworth high-pass. */
  record HighPass(double cutoff, int order) implements FilterSpec {
    @Override
    public Filter start(double rate, int channels, Mains mains) {
      checkBelowNyquist("high-pass cutoff", cutoff, rate);
      return new Cascade(Butterworth.highPass(order, cutoff, rate), 0, channels);
    }
  }

  /** A Butterworth low-pass. */
  record LowPass(double cutoff, int order) implements FilterSpec {
    @Override
    public Filter start(double rate, int channels, Mains mains) {
      checkBelowNyquist("low-pass cutoff", cutoff, rate);
      return new Cascade(Butterworth.lowPass(order, cutoff, rate), 1, channels);
    }
  }

  private static void checkBelowNyquist(String setting, double hertz, double rate) {
    if (hertz >= rate / 2) {
      throw new IllegalArgumentException(
          "Invalid %s %s Hz: must be below half the rate of %s Hz"
              .formatted(setting, Numbers.plain(hertz), Numbers.plain(rate)));
    }
  }
}
