package io.myolake.jobs;

import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Gap;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Reception;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Reject;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded recordings in which any field may be at its limit, beyond it, or damaged. */
final class WildFrames {
  private static final List<String> ATTRIBUTES =
      List.of(
          "modules",
          "minimum",
          "maximum",
          "settling",
          "excitation",
          "mains",
          "place",
          "side",
          "geometry",
          "emg-stream",
          "emg-step",
          "emg-offset");

  private final Random random;

  WildFrames(long seed) {
    random = new Random(seed);
  }

  @SafeVarargs
  private <T> T any(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Mostly the first, so that one wild field does not hide what the others would do. */
  @SafeVarargs
  private <T> T mostly(T usual, T... wild) {
    return random.nextInt(5) == 0 ? any(wild) : usual;
  }

  private String name(String usual) {
    return mostly(
        usual,
        "\u20ac".repeat(Limits.TEXT),
        "\0",
        "../'\"%\n",
        "\ud83d\ude00".repeat(Limits.TEXT / 2));
  }

  private String text(String usual) {
    return mostly(
        usual,
        "",
        name(usual),
        any("x".repeat(65_535), "y".repeat(32_000), "z".repeat(32_000)),
        "\u20ac".repeat(21_845),
        any("x".repeat(70_000), "\0".repeat(32_768), "\ud83d\ude00".repeat(10_923)));
  }

  private Instant time() {
    return mostly(
        Study.START,
        Instant.EPOCH,
        Instant.parse("0001-01-01T00:00:00Z"),
        Instant.parse("9999-12-31T23:00:00Z"));
  }

  private Map<String, String> attributes() {
    Map<String, String> attributes = new HashMap<>();
    for (int count = any(0, 0, 1, 3); count > 0; count--) {
      attributes.put(
          text(ATTRIBUTES.get(random.nextInt(ATTRIBUTES.size()))),
          text(
              any(
                  "0", "1", "2", "-1", "60", "1e99", "-1e99", "1e-99", "NaN", "left", "thigh",
                  "foot")));
    }
    return attributes;
  }

  /** The messages of one recording. Frames that cannot even be made are left out. */
  List<byte[]> recording(String subject, String session) {
    Recording recording =
        new Recording(
            new RecordingId("s", subject, session, name("r")),
            time(),
            random.nextBoolean(),
            mostly(text("band"), (String) null),
            mostly(text(any("forearm", "left-thigh")), (String) null),
            mostly(false, true),
            any(null, text("digest")),
            attributes());
    List<StreamInfo> streams = IntStream.range(0, any(1, 2, 3)).mapToObj(this::stream).toList();
    long[] next = new long[streams.size()];
    Instant start = time();
    List<byte[]> messages = new ArrayList<>();
    for (int number = 0; number < 4; number++) {
      try {
        List<Block> blocks = new ArrayList<>();
        for (int i = 0; i < next.length; i++) {
          blocks.add(block(streams.get(i), next[i] + mostly(0L, 1L, 100_000L, 1L << 52), start));
          next[i] = blocks.get(i).endSample();
        }
        List<Reject> rejects =
            mostly(
                List.of(),
                List.of(new Reject(text("place"), text("reason"), ByteBuffer.allocate(3))));
        messages.add(
            FrameCodec.encode(
                new Frame(
                    recording,
                    1,
                    mostly((long) number, 3L - number, 1L << 53),
                    number == 3 && random.nextBoolean(),
                    blocks,
                    rejects)));
      } catch (IllegalArgumentException e) {
        // No producer could send it either, but for damage, which follows.
      }
    }
    for (byte[] message : messages) {
      if (random.nextInt(8) == 0) {
        message[random.nextInt(Math.min(message.length, 200))] ^= (byte) (1 << random.nextInt(8));
      }
    }
    return messages;
  }

  private StreamInfo stream(int number) {
    return new StreamInfo(
        number + name("stream").substring(1).replaceFirst("^[\udc00-\udfff]", ""),
        any(Modality.EMG, any(Modality.values()), any(Modality.values())),
        any(Layout.values()),
        mostly(any(50.0, 200.0, 1000.0), Double.MIN_VALUE, 1e-9, 0.5, 9.9, (double) Limits.RATE),
        mostly(text(any("mV", "g", "rad/s", "hPa")), (String) null),
        IntStream.range(0, any(1, 2, 3, 4, 8)).mapToObj(channel -> name("ch" + channel)).toList(),
        attributes());
  }

  private Block block(StreamInfo stream, long first, Instant start) {
    int count = any(1, 7, 300, 600);
    int channels = stream.channels().size();
    SampleType type = any(SampleType.values());
    byte[] data = new byte[channels * count * type.bytes()];
    if (mostly(true, false)) {
      random.nextBytes(data);
    }
    List<Mark> marks = new ArrayList<>();
    for (String kind :
        List.of(Mark.LABEL, Mark.POSITION, Mark.EXCITATION, Mark.EVENT, Mark.CLOCK_FAULT)) {
      if (random.nextInt(3) == 0) {
        marks.add(
            new Mark(
                kind, name(any("fist", "0", "999999999999")), first, 1 + random.nextInt(count)));
      }
    }
    return new Block(
        stream,
        first,
        new Samples(type, channels, count, ByteBuffer.wrap(data), factors(), factors()),
        mostly(List.of(), List.of(new Gap(first, count, null)), List.of(new Gap(first, 1, 0))),
        marks,
        mostly(
            new SampleClock(0, start, stream.rate()),
            new SampleClock(first, time(), stream.rate()),
            new SampleClock(first, time(), any(1e-6, 1e6))),
        any(
            null,
            new Reception(
                time(),
                any(null, Long.MIN_VALUE, Long.MAX_VALUE),
                any(null, Float.NaN, Float.NEGATIVE_INFINITY),
                mostly(10, Integer.MIN_VALUE, Integer.MAX_VALUE),
                mostly(0L, Long.MIN_VALUE, Long.MAX_VALUE))));
  }

  private List<Double> factors() {
    return mostly(
        List.of(),
        List.of(0.0),
        List.of(Double.MAX_VALUE),
        List.of(-1e30),
        List.of(Double.MIN_VALUE));
  }
}
