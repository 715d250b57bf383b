package io.myolake.agent.radio;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Finds one beacon's packets in its envelope, by the correlation with their sync word, and reads
 * their bits.
 */
final class PacketDecoder {
  private static final double MATCH = 0.7;

  /**
   * A packet that begins this many bits, and a quarter of the pause, from its turn is out of step.
   */
  private static final double IN_STEP = 2;

  /** By how much a beacon's clock may differ from the receiver's. */
  private static final double DRIFT = 3e-4;

  /**
   * A packet whose sync word was found.
   *
   * @param start in seconds of the receiver
   * @param bytes those after the sync word, repaired if it is intact
   * @param inStep whether it came a whole number of periods after the last intact one
   */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  record Heard(double start, int[] bytes, boolean intact, boolean inStep) {}

  private final Radio radio;
  private final Code code;
  private final double rate;
  private final double perBit;
  private final double[] pattern;

  private float[] envelope = new float[0];

  /** The number of the envelope's first value, and that at which the search goes on. */
  private long origin;

  private long cursor;
  private double lastStart = Double.NaN;

  PacketDecoder(Radio radio, double rate) {
    this.radio = radio;
    this.rate = rate;
    code = radio.code();
    perBit = rate / radio.bitRate();
    double share =
        IntStream.range(0, code.sync.length).filter(bit -> code.sync[bit]).count()
            / (double) code.sync.length;
    double length = Math.sqrt(code.sync.length * share * (1 - share));
    pattern =
        IntStream.range(0, code.sync.length)
            .mapToDouble(bit -> ((code.sync[bit] ? 1 : 0) - share) / length)
            .toArray();
  }

  /** Takes the next values, and gives the packets that they complete. */
  void accept(float[] more, Consumer<Heard> packets) {
    int kept = (int) Math.min(envelope.length, Math.max(0, cursor - origin - 2));
    float[] joined = Arrays.copyOfRange(envelope, kept, envelope.length + more.length);
    System.arraycopy(more, 0, joined, envelope.length - kept, more.length);
    envelope = joined;
    origin += kept;
    while ((double) (cursor - origin) + (code.bits() + 2) * perBit < envelope.length) {
      int at = (int) (cursor - origin);
      if (match(at) < MATCH) {
        cursor++;
        continue;
      }
      double start = peak(at);
      Heard packet = read(start);
      packets.accept(packet);
      lastStart = packet.intact ? packet.start : lastStart;
      cursor =
          origin
              + (long)
                  (start + perBit * (packet.intact || packet.inStep ? code.bits() - IN_STEP : 1));
    }
  }

  private double at(double place) {
    int whole = (int) place;
    return envelope[whole] + (place - whole) * (envelope[whole + 1] - envelope[whole]);
  }

  /** The correlation with the sync word, if it began there. */
  private double match(double start) {
    double both = 0;
    double sum = 0;
    double squares = 0;
    for (int bit = 0; bit < pattern.length; bit++) {
      double value = at(start + (bit + 0.5) * perBit);
      both += pattern[bit] * value;
      sum += value;
      squares += value * value;
    }
    double spread = squares - sum * sum / pattern.length;
    return spread > 1e-6 * squares ? both / Math.sqrt(spread) : 0;
  }

  /** The best start within a bit, to a sixteenth of one. */
  private double peak(int from) {
    return IntStream.rangeClosed(-4, 16)
        .mapToObj(step -> Math.max(0, from + step * perBit / 16))
        .max(Comparator.comparingDouble(this::match))
        .orElseThrow();
  }

  private Heard read(double start) {
    double[] values = new double[code.bits()];
    Arrays.setAll(values, bit -> at(start + (bit + 0.5) * perBit));
    int head = pattern.length;
    double low =
        IntStream.range(0, head)
            .filter(bit -> !code.sync[bit])
            .mapToDouble(bit -> values[bit])
            .average()
            .orElseThrow();
    double high =
        IntStream.range(0, head)
            .filter(bit -> code.sync[bit])
            .mapToDouble(bit -> values[bit])
            .average()
            .orElseThrow();
    double[] levels = levels(values, (low + high) / 2);
    // A carrier that stops would read as zeros, and zeros are a valid word.
    boolean steady =
        Math.abs(levels[0] - low) < 0.25 * (high - low)
            && Math.abs(levels[1] - high) < 0.25 * (high - low);
    int[] bytes = new int[code.bytes()];
    double[] trust = new double[Byte.SIZE * bytes.length];
    for (int bit = 0; bit < trust.length; bit++) {
      double swing = (2 * values[head + bit] - levels[0] - levels[1]) / (levels[1] - levels[0]);
      bytes[bit / Byte.SIZE] |= swing > 0 ? 0x80 >> bit % Byte.SIZE : 0;
      // Far beyond its level, a bit has been struck by something else.
      trust[bit] = Math.max(0, Math.min(Math.min(1, Math.abs(swing)), 3 - Math.abs(swing)));
    }
    double seconds = ((double) origin + start) / rate;
    boolean inStep =
        Math.abs(Math.IEEEremainder(seconds - lastStart, radio.period()))
            < IN_STEP / radio.bitRate()
                + (radio.period() - radio.duration()) / 4
                + DRIFT * Math.min(1, seconds - lastStart);
    // Data may look like a sync word, and what follows it like a word with a few faults.
    Optional<int[]> repaired =
        steady
            ? code.repair(bytes, trust, inStep ? code.parity : code.parity / 2 - 2)
            : Optional.empty();
    return new Heard(seconds, repaired.orElse(bytes), repaired.isPresent(), inStep);
  }

  /** The mean of the values below a threshold, and of those above. */
  private static double[] levels(double[] values, double threshold) {
    return new double[] {
      Arrays.stream(values).filter(value -> value <= threshold).average().orElse(Double.NaN),
      Arrays.stream(values).filter(value -> value > threshold).average().orElse(Double.NaN)
    };
  }
}
