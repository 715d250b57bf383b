package io.myolake.jobs.recording;

import io.myolake.jobs.state.Bytes;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.write.Rows;
import io.myolake.schemas.Block;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Reject;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.FeatureExtractor;
import io.myolake.signal.window.FeatureWindow;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One stream of an open recording: its counts, and its filters and windows if the recipe has any.
 */
final class StreamState {
  private final StreamInfo stream;

  private final @Nullable FeatureExtractor extractor;
  private final @Nullable WindowWriter writer;
  private final @Nullable String refusal;
  private long nextSample;
  private long samples;
  private long windows;
  private Instant end = Instant.EPOCH;

  StreamState(StreamInfo stream, Recipe recipe) {
    this.stream = stream;

    FeatureExtractor made = null;
    String impossible = null;
    try {
      made =
          FeatureExtractor.of(
                  recipe, stream.modality().toString(), stream.rate(), stream.channels().size())
              .orElse(null);
    } catch (IllegalArgumentException e) {
      impossible = e.getMessage();
    }
    extractor = made;
    writer = made == null ? null : new WindowWriter(stream, recipe, made);
    refusal = impossible;
  }

  /** Writes the stream's row, and says so if the recipe is impossible for it. */
  void announce(RecordingId id, Rows rows) {
    rows.stream(
        id,
        stream,
        extractor == null ? null : extractor.windowSamples(),
        extractor == null ? null : extractor.stepSamples());
    if (refusal != null) {
      reject(id, refusal + ". Its samples are stored, without features", rows);
    }
  }

  boolean isDescribedBy(Block block) {
    return block.stream().equals(stream);
  }

  boolean overlaps(Block block) {
    return block.firstSample() < nextSample;
  }

  void process(Recording recording, Block block, Poses poses, Output output) {
    if (overlaps(block)) {
      reject(
          recording.id(),
          "Invalid block from sample "
              + block.firstSample()
              + ": it overlaps the one before. It is stored, without features",
          output.rows());
      return;
    }
    double[][] values = block.values();
    samples += present(values);
    nextSample = block.endSample();
    end = block.clock().timeOf(nextSample);
    if (extractor == null || writer == null) {
      return;
    }
    for (Mark mark : block.marks()) {
      if (mark.kind().equals(Mark.LABEL)) {
        extractor.labels().add(mark.value(), mark.firstSample(), mark.samples());
      } else if (mark.kind().equals(Mark.POSITION)) {
        extractor.positions().add(mark.value(), mark.firstSample(), mark.samples());
      }
    }
    Consumer<FeatureWindow> rows = writer.of(recording, block.clock(), poses, output);
    extractor.accept(block.firstSample(), values, rows.andThen(window -> windows++));
  }

  /**
   * The time in microseconds before which it will ask for no more poses; empty if it has no
   * windows.
   */
  OptionalLong earliestPose() {
    return extractor == null
        ? OptionalLong.empty()
        : OptionalLong.of(
            Micros.of(end) - (long) (1e6 * extractor.windowSamples() / stream.rate()));
  }

  /** The instants at which some channel has a value. */
  private static int present(double[][] values) {
    int count = 0;
    for (int i = 0; i < values[0].length; i++) {
      int channel = 0;
      while (channel < values.length && Double.isNaN(values[channel][i])) {
        channel++;
      }
      count += channel < values.length ? 1 : 0;
    }
    return count;
  }

  private void reject(RecordingId id, String reason, Rows rows) {
    rows.reject(id, new Reject("stream " + stream.name(), reason, ByteBuffer.allocate(0)));
  }

  StoredRecording.Totals totals() {
    OptionalInt mains = extractor == null ? OptionalInt.empty() : extractor.mains();
    return new StoredRecording.Totals(
        stream.name(),
        end,
        samples,
        nextSample - samples,
        windows,
        mains.isPresent() ? mains.getAsInt() : null);
  }

  void write(DataOutput out) throws IOException {
    out.writeUTF(stream.name());
    out.writeUTF(stream.modality().toString());
    out.writeUTF(stream.layout().toString());
    out.writeDouble(stream.rate());
    Bytes.writeOptional(out, stream.unit());
    out.writeInt(stream.channels().size());
    for (String channel : stream.channels()) {
      out.writeUTF(channel);
    }
    out.writeInt(stream.attributes().size());
    for (Map.Entry<String, String> attribute : stream.attributes().entrySet()) {
      Bytes.writeText(out, attribute.getKey());
      Bytes.writeText(out, attribute.getValue());
    }
    out.writeLong(nextSample);
    out.writeLong(samples);
    out.writeLong(windows);
    out.writeLong(end.getEpochSecond());
    out.writeInt(end.getNano());
    if (extractor != null && writer != null) {
      extractor.write(out);
      writer.write(out);
    }
  }

  static StreamState read(DataInput in, Recipe recipe) throws IOException {
    String name = in.readUTF();
    Modality modality = Modality.of(in.readUTF());
    Layout layout = Layout.of(in.readUTF());
    double rate = in.readDouble();
    String unit = Bytes.readOptional(in);
    List<String> channels = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      channels.add(in.readUTF());
    }
    Map<String, String> attributes = new HashMap<>();
    for (int count = in.readInt(); count > 0; count--) {
      attributes.put(Bytes.readText(in), Bytes.readText(in));
    }
    StreamState state =
        new StreamState(
            new StreamInfo(name, modality, layout, rate, unit, channels, attributes), recipe);
    state.nextSample = in.readLong();
    state.samples = in.readLong();
    state.windows = in.readLong();
    state.end = Instant.ofEpochSecond(in.readLong(), in.readInt());
    if (state.extractor != null && state.writer != null) {
      state.extractor.read(in);
      state.writer.read(in);
    }
    return state;
  }

  String name() {
    return stream.name();
  }
}
