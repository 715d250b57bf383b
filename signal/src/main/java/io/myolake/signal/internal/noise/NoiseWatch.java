package io.myolake.signal.internal.noise;

import io.myolake.settings.Parameter;
import io.myolake.signal.Signal;
import io.myolake.signal.filter.FilterKind;
import io.myolake.signal.filter.FilterSpec;
import io.myolake.signal.quality.Findings;
import io.myolake.signal.quality.Flag;
import io.myolake.signal.recipe.Recipe;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Flags leftover hum and a heartbeat in a stream of EMG. */
public final class NoiseWatch {
  /** Hum with the usual share raises the RMS by 15 %. */
  public static final Parameter<Double> HUM_SHARE =
      Parameter.number(
              "hum-share",
              0,
              1,
              "The share of a window's filtered power above which hum that the filters have left is flagged")
          .byDefault(0.25);

  /** Below this rate in Hz, neither can be told from EMG. */
  private static final double SLOWEST = 140;

  private final int bin;
  private final List<Pulse> pulses;
  private final LeftoverHum hum;
  private final boolean heartbeatIsFiltered;

  private NoiseWatch(Signal signal, int step, Recipe recipe, boolean heartbeatIsFiltered) {
    this.heartbeatIsFiltered = heartbeatIsFiltered;
    bin = signal.samples(Pulse.BIN_SECONDS);
    pulses = Stream.generate(Pulse::new).limit(signal.channels()).toList();
    hum = new LeftoverHum(signal, step, recipe.mains(), recipe.quality().get(HUM_SHARE));
  }

  /** Null for a stream that has neither. Windows are {@code step} samples apart. */
  public static @Nullable NoiseWatch of(
      Signal signal, int step, Recipe recipe, List<FilterSpec> filters) {
    return signal.is("emg") && signal.rate() >= SLOWEST
        ? new NoiseWatch(
            signal,
            step,
            recipe,
            filters.stream().anyMatch(filter -> filter.kind() == FilterKind.HEARTBEAT))
        : null;
  }

  /** Takes raw samples, of which the first has a number. */
  public void take(double[][] raw, int from, int to, long sample) {
    int first = from + bin - (int) (sample % bin);
    for (int channel = 0; channel < raw.length; channel++) {
      Pulse pulse = pulses.get(channel);
      int start = from;
      for (int end = first; end <= to; end += bin) {
        pulse.add(raw[channel], start, end);
        pulse.closeBin(bin);
        start = end;
      }
      pulse.add(raw[channel], start, to);
    }
  }

  /**
   * Flags a channel of the window that the latest samples have ended.
   *
   * @param filtered null where that is not the EMG's own waveform, or has not settled
   */
  public void inspect(int channel, double[] raw, double @Nullable [] filtered, Findings findings) {
    double height = pulses.get(channel).height();
    if (height > 0) {
      findings.excuseMotion(channel, height);
      if (!heartbeatIsFiltered) {
        findings.flag(Flag.HEARTBEAT, channel);
      }
    }
    if (filtered != null) {
      hum.inspect(channel, filtered, raw, findings);
    }
  }

  /** Samples are missing. */
  public void restart() {
    pulses.forEach(Pulse::restart);
  }

  public void write(DataOutput out) throws IOException {
    for (Pulse pulse : pulses) {
      pulse.write(out);
    }
    hum.write(out);
  }

  public void read(DataInput in) throws IOException {
    for (Pulse pulse : pulses) {
      pulse.read(in);
    }
    hum.read(in);
  }
}
