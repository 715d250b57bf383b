package io.myolake.jobs;

import io.myolake.agent.source.BlockBuilder;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.StreamInfo;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes frames of known samples, cut to any size. */
final class Study {
  static final int SAMPLES = 3000;
  static final int GAP = 1234;
  static final Instant START = Instant.parse("2026-03-01T23:59:58Z");
  static final StreamInfo EMG =
      new StreamInfo(
          "emg", Modality.EMG, Layout.RING, 999.7, "mV", StreamInfo.numbered(3), Map.of());

  private Study() {}

  /**
   * Noise with hum and a contraction, two labels, a missing sample, and another missing in one
   * channel.
   */
  static List<Frame> recording(String study, String subject, int frameSize) {
    Recording recording =
        Recording.of(new RecordingId(study, subject, "1", "r"), START).withContent("content");
    Random random = new Random(subject.hashCode());
    BlockBuilder builder = new BlockBuilder(EMG, START, frameSize);
    List<Frame> frames = new ArrayList<>();
    for (int i = 0; i < SAMPLES; i++) {
      double hum = 300 * Math.sin(2 * Math.PI * 60 * i / EMG.rate());
      double size = i > 1600 && i < 2200 ? 20 : 1;
      double[] sample =
          random.doubles(3, -100, 100).map(noise -> Math.rint(size * noise + hum) + 0.0).toArray();
      if (i == GAP) {
        Arrays.fill(sample, Double.NaN);
      }
      sample[1] = i == 2500 ? Double.NaN : sample[1];
      builder.add(sample, i < 777 ? "rest" : "fist", null);
      if (builder.isFull() || i == SAMPLES - 1) {
        frames.add(
            new Frame(
                recording,
                frameSize,
                frames.size(),
                i == SAMPLES - 1,
                List.of(builder.build()),
                List.of()));
      }
    }
    return frames;
  }

  /** A recording in 100 frames, each with a large note, so that a few fill Flink's buffers. */
  static List<Frame> backlog(String study, String name) {
    return recording(study, "a", SAMPLES / 100).stream()
        .map(
            frame ->
                new Frame(
                    frame
                        .recording()
                        .withId(new RecordingId(study, "a", "1", name))
                        .withAttribute("note", "x".repeat(2000)),
                    1,
                    frame.sequence(),
                    frame.last(),
                    frame.blocks(),
                    List.of()))
        .toList();
  }

  static List<Frame> frames(String study, int frameSize) {
    return Stream.of("a", "b", "c", "d")
        .flatMap(subject -> recording(study, subject, frameSize).stream())
        .collect(Collectors.toList());
  }

  /** A whole recording without samples, of the frame's subject. */
  static Frame another(Frame frame) {
    RecordingId id = frame.recording().id();
    return new Frame(
        Recording.of(new RecordingId(id.study(), id.subject(), "other", "other"), START),
        1,
        0,
        true,
        List.of(),
        List.of());
  }
}
