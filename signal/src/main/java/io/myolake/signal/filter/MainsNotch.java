package io.myolake.signal.filter;

import io.myolake.settings.Numbers;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Removes mains hum. Where the frequency is not given, 50 and 60 Hz are both removed until the
 * detector is sure of one. So no hum passes while it listens, and no sample waits for a later one.
 */
final class MainsNotch implements Filter {
  private static final int UNKNOWN = 0;

  private final Map<Integer, Cascade> notches = new TreeMap<>();
  private final @Nullable MainsDetector detector;
  private int hertz;

  MainsNotch(Mains mains, double q, int harmonics, double rate, int channels) {
    for (int candidate : mains.candidates()) {
      if (candidate < rate / 2) {
        List<Biquad> sections =
            IntStream.rangeClosed(1, harmonics)
                .map(multiple -> multiple * candidate)
                .filter(hum -> hum < rate / 2)
                .mapToObj(hum -> Biquad.notch(hum, q, rate))
                .toList();
        notches.put(candidate, new Cascade(sections, 1, channels));
      } else if (mains != Mains.AUTO) {
        throw new IllegalArgumentException(
            "Invalid mains %d Hz: must be below half the rate of %s Hz"
                .formatted(candidate, Numbers.plain(rate)));
      }
    }
    hertz = mains == Mains.AUTO ? UNKNOWN : mains.candidates().get(0);
    detector =
        mains == Mains.AUTO && MainsDetector.worksAt(rate)
            ? new MainsDetector(rate, channels)
            : null;
  }

  @Override
  public void apply(double[][] values, long firstSample) {
    int count = values[0].length;
    int from = 0;
    while (from < count) {
      int to = count;
      int found = hertz;
      if (hertz == UNKNOWN && detector != null) {
        to = (int) Math.min(count, from + detector.untilSegmentEnd(firstSample + from));
        found = detector.listen(values, from, to, firstSample + from).orElse(UNKNOWN);
      }
      for (Map.Entry<Integer, Cascade> notch : notches.entrySet()) {
        if (hertz == UNKNOWN || hertz == notch.getKey()) {
          notch.getValue().apply(values, from, to);
        }
      }
      hertz = found;
      from = to;
    }
  }

  @Override
  public void restart() {
    notches.values().forEach(Cascade::restart);
  }

  @Override
  public long settlingSamples() {
    return notches.values().stream().mapToLong(Cascade::settlingSamples).max().orElse(0);
  }

  @Override
  public OptionalInt mains() {
    return hertz == UNKNOWN ? OptionalInt.empty() : OptionalInt.of(hertz);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(hertz);
    for (Cascade notch : notches.values()) {
      notch.write(out);
    }
    if (detector != null) {
      detector.write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    hertz = in.readInt();
    for (Cascade notch : notches.values()) {
      notch.read(in);
    }
    if (detector != null) {
      detector.read(in);
    }
  }
}
