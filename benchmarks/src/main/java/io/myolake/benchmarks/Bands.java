package io.myolake.benchmarks;

import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Simulated bands of 8 channels at 1 kHz in 16 bits: noise and hum, with a contraction of 2 s in
 * every 5.
 */
final class Bands {
  static final int CHANNELS = 8;
  static final int RATE = 1000;
  static final String STUDY = "bench";

  private static final StreamInfo EMG =
      new StreamInfo(
          "emg", Modality.EMG, Layout.RING, RATE, "uV", StreamInfo.numbered(CHANNELS), Map.of());

  /**
   * All bands play one loop, each from a place of its own. It is too long for a file's compression
   * to see it repeat.
   */
  private static final int SECONDS = 300;

  private final int frameSamples;
  private final List<Samples> loop = new ArrayList<>();

  Bands(int frameSamples) {
    this.frameSamples = frameSamples;
    Random random = new Random(1);
    for (int first = 0; first < SECONDS * RATE; first += frameSamples) {
      double[][] values = new double[CHANNELS][frameSamples];
      for (int channel = 0; channel < CHANNELS; channel++) {
        for (int i = 0; i < frameSamples; i++) {
          int sample = first + i;
          int gesture = sample / (5 * RATE) % 4;
          double size =
              sample % (5 * RATE) < 3 * RATE
                  ? 15
                  : 15 + 600.0 / (1 + Math.floorMod(channel - 2 * gesture, CHANNELS));
          values[channel][i] =
              Math.rint(
                  size * random.nextGaussian() + 10 * Math.sin(2 * Math.PI * 50 * sample / RATE));
        }
      }
      loop.add(Samples.pack(SampleType.INT16, values, frameSamples));
    }
  }

  /** One frame of a band's live recording. */
  Frame frame(int band, Instant start, long sequence, boolean last) {
    Samples samples = loop.get((int) ((sequence + 37L * band) % loop.size()));
    Block block =
        new Block(
            EMG,
            sequence * frameSamples,
            samples,
            List.of(),
            List.of(),
            new SampleClock(0, start, RATE),
            null);
    return new Frame(
        Recording.of(new RecordingId(STUDY, "p" + band, "1", "r"), start),
        1,
        sequence,
        last,
        List.of(block),
        List.of());
  }
}
