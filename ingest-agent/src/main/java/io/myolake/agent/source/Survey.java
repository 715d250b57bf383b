package io.myolake.agent.source;

import io.myolake.agent.internal.RecordingDigest;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Reject;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/**
 * What a first pass over an input has found. It comes before any frame is sent, so that an input
 * which cannot be read to its end leaves nothing behind, and so that each frame can carry the
 * digest of the whole.
 */
public final class Survey {
  private final Input input;
  private final Recording recording;
  private final RecordingDigest.Whole digest;

  /** Of the slices as they were packed. It is quicker to make again than the digest. */
  private final long checksum;

  private final long frames;
  private final long rejects;

  /**
   * One stream of the input.
   *
   * @param samples for each channel, with the damaged and empty rows
   * @param missing the rows that its times or its counter show to be absent
   * @param first each channel's first value, or NaN where that is missing
   * @param labels the different labels in order of appearance, up to 100
   * @param events likewise
   */
  public record StreamFacts(
      StreamInfo stream,
      long samples,
      long missing,
      List<Double> first,
      List<String> labels,
      List<String> events) {}

  /** Takes frames, in order. */
  public interface FrameSink {
    void accept(Frame frame) throws IOException;
  }

  private Survey(Input input, Source source, Consumer<Reject> onReject) throws IOException {
    this.input = input;
    Recording described = source.recording();
    RecordingDigest content = new RecordingDigest();
    CRC32C packed = new CRC32C();
    long sliceCount = 0;
    long rejectCount = 0;
    for (Source.Slice slice = source.next(); slice != null; slice = source.next()) {
      note(described, slice, packed);
      content.add(slice.blocks());
      slice.rejects().forEach(onReject);
      rejectCount += slice.rejects().size();
      sliceCount++;
    }
    digest = content.finish(described);
    recording = described.withContent(digest.content());
    checksum = packed.getValue();
    frames = sliceCount;
    rejects = rejectCount;
  }

  private Survey(Survey other, RecordingId id) {
    input = other.input;
    recording = other.recording.withId(id);
    digest = other.digest;
    checksum = other.checksum;
    frames = other.frames;
    rejects = other.rejects;
  }

  /** Reads the whole input, holding one slice at a time. */
  public static Survey of(Input input, Consumer<String> warnings, Consumer<Reject> onReject)
      throws IOException {
    try (Source source = input.open(warnings)) {
      return new Survey(input, source, onReject);
    }
  }

  /** The recording, with the digest of its content. */
  public Recording recording() {
    return recording;
  }

  /** The same input, to be sent under another name. */
  public Survey named(RecordingId id) {
    return new Survey(this, id);
  }

  /** The streams, in order of appearance. */
  public List<StreamFacts> streams() {
    return digest.streams();
  }

  /**
   * The digests that its samples and labels would have with the start, device and placement of some
   * other recordings.
   */
  public List<String> contentsAs(Collection<Recording> others) {
    return digest.contentsAs(others);
  }

  /** How many frames {@link #send} gives. */
  public long frames() {
    return frames;
  }

  /** How many things could not be read. */
  public long rejects() {
    return rejects;
  }

  /**
   * Reads the input again and gives its frames. If it has changed since the survey, this fails and
   * the last frame is held back, so that the recording never counts as whole.
   */
  public void send(FrameSink sink) throws IOException {
    try (Source source = input.open(warning -> {})) {
      CRC32C packed = new CRC32C();
      Recording described = source.recording();
      Source.Slice held = null;
      long sequence = 0;
      for (Source.Slice slice = source.next(); slice != null; slice = source.next()) {
        if (held != null) {
          sink.accept(
              new Frame(
                  recording, digest.series(), sequence++, false, held.blocks(), held.rejects()));
        }
        note(described, slice, packed);
        held = slice;
      }
      if (packed.getValue() != checksum) {
        throw InputException.unreadable(
            recording.id().toString(), "it changed while it was being read");
      }
      if (held != null) {
        sink.accept(
            new Frame(recording, digest.series(), sequence, true, held.blocks(), held.rejects()));
      }
    }
  }

  private static void note(Recording described, Source.Slice slice, CRC32C checksum) {
    ByteBuffer hash = ByteBuffer.allocate(Integer.BYTES);
    for (Block block : slice.blocks()) {
      Samples samples = block.samples();
      checksum.update(samples.data());
      checksum.update(
          hash.putInt(
                  0,
                  Objects.hash(
                      described.startKnown() ? described.start() : null,
                      described.device(),
                      described.placement(),
                      block.stream(),
                      block.firstSample(),
                      samples.type(),
                      samples.scale(),
                      samples.offset(),
                      block.gaps(),
                      block.marks()))
              .array());
    }
  }
}
