package io.myolake.benchmarks.speed;

import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Simulated bands of 8 channels at 1 kHz in 16 bits: noise and hum, with one of four gestures for 2
 * s in every 5. After the first session a band is turned by one electrode, which gives correction
 * its work.
 */
public final class Bands implements Load {
  static final int CHANNELS = 8;
  static final int RATE = 1000;

  /** A first session of this many seconds has each gesture twice. */
  static final int REFERENCE_SECONDS = 40;

  /**
   * All bands play one loop, each from a place of its own. A file's compression does not see it
   * repeat.
   */
  private static final int LOOP = 300 * RATE;

  private static final short[][] COUNTS = simulate();

  private final StreamInfo stream;
  private final int frameSamples;
  private final Map<Integer, Samples> packed = new HashMap<>();

  /** The length of a frame must divide a second. */
  public Bands(Modality modality, int frameSamples) {
    stream = stream(modality);
    this.frameSamples = frameSamples;
  }

  static StreamInfo stream(Modality modality) {
    return new StreamInfo(
        "emg", modality, Layout.RING, RATE, "uV", StreamInfo.numbered(CHANNELS), Map.of());
  }

  private static short[][] simulate() {
    Random random = new Random(1);
    short[][] counts = new short[CHANNELS][LOOP];
    for (int channel = 0; channel < CHANNELS; channel++) {
      for (int i = 0; i < LOOP; i++) {
        int gesture = i / (5 * RATE) % 4;
        double size =
            i % (5 * RATE) < 3 * RATE
                ? 15
                : 15
                    + (400.0 + 150 * gesture)
                        / (1
                            + Math.floorMod(channel - gesture * (gesture + 1) / 2, CHANNELS)
                                * (1 + 0.5 * gesture));
        counts[channel][i] =
            (short)
                Math.rint(
                    size * random.nextGaussian() + 10 * Math.sin(2 * Math.PI * 50 * i / RATE));
      }
    }
    return counts;
  }

  private static int place(int subject, int session, long sample) {
    return (int) ((sample + RATE * (37L * subject + 101L * session)) % LOOP);
  }

  static short count(int subject, int session, int channel, long sample) {
    return COUNTS[(channel + (session > 1 ? 1 : 0)) % CHANNELS][place(subject, session, sample)];
  }

  static double[][] values(int subject, int session, long firstSample, int samples) {
    double[][] values = new double[CHANNELS][samples];
    for (int channel = 0; channel < CHANNELS; channel++) {
      for (int i = 0; i < samples; i++) {
        values[channel][i] = count(subject, session, channel, firstSample + i);
      }
    }
    return values;
  }

  @Override
  public Duration frameLength() {
    return Duration.ofSeconds(frameSamples).dividedBy(RATE);
  }

  @Override
  public Frame frame(int subject, int session, Instant start, long sequence, boolean last) {
    long first = sequence * frameSamples;
    Samples samples =
        packed.computeIfAbsent(
            place(subject, session, first) + (session > 1 ? LOOP : 0),
            key ->
                Samples.pack(
                    SampleType.INT16, values(subject, session, first, frameSamples), frameSamples));
    Block block =
        new Block(
            stream, first, samples, List.of(), List.of(), new SampleClock(0, start, RATE), null);
    return new Frame(
        Load.recording(subject, session, start), 1, sequence, last, List.of(block), List.of());
  }
}
