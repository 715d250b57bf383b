package io.myolake.jobs.recording;

import io.myolake.jobs.state.Bytes;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.write.Rows;
import io.myolake.schemas.Block;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.Signal;
import io.myolake.signal.Stored;
import io.myolake.signal.contraction.Listener;
import io.myolake.signal.contraction.Outline;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.quality.Dropout;
import io.myolake.signal.quality.Minute;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.FeatureExtractor;
import io.myolake.signal.window.FeatureWindow;
import io.myolake.signal.window.Results;
import io.myolake.signal.window.StreamProcessor;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One stream of an open recording: its counts, and its processing under the recipe. */
final class StreamState {
  private final StreamInfo stream;
  private final String recipe;
  private final StreamProcessor processor;
  private final @Nullable FeatureExtractor extractor;
  private final @Nullable WindowWriter writer;
  private final @Nullable String refusal;

  /** How many modules its channels sit in; 0 if it states none. */
  private final int modules;

  private long nextSample;
  private long samples;
  private long windows;

  /** That of its latest block. */
  private SampleClock clock = new SampleClock(0, Instant.EPOCH, 1);

  StreamState(StreamInfo stream, Recipe recipe) {
    this.stream = stream;
    this.recipe = recipe.id();
    Signal signal = Blocks.signal(stream);
    StreamProcessor made;
    String impossible = null;
    int stated = 0;
    try {
      stated = stream.attributes().containsKey("modules") ? signal.modules() : 0;
      made = StreamProcessor.of(recipe, signal);
    } catch (IllegalArgumentException e) {
      impossible = e.getMessage();
      made = StreamProcessor.counting(signal);
    }
    modules = stated;
    processor = made;
    refusal = impossible;
    extractor = made.extractor().orElse(null);
    writer = extractor == null ? null : new WindowWriter(stream, recipe, extractor);
  }

  /** Writes the stream's row, and says so if the recipe is impossible for it. */
  void announce(RecordingId id, Movement movement, Rows rows) {
    movement.add(stream).ifPresent(reason -> reject(id, reason, rows));
    if (extractor == null) {
      rows.stream(id, stream, null, null, List.of());
    } else {
      rows.stream(
          id,
          stream,
          extractor.windowSamples(),
          extractor.stepSamples(),
          extractor.widths().keySet().stream().map(Feature::toString).toList());
    }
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

  void process(
      Recording recording,
      Block block,
      Surroundings surroundings,
      Movement movement,
      Output output) {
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
    clock = block.clock();
    movement.accept(recording.id(), block, values, output.rows());
    Consumer<FeatureWindow> rows =
        writer == null ? window -> {} : writer.of(recording, clock, surroundings, output);
    Blocks.feed(
        processor,
        block,
        values,
        surroundings::temperatureAt,
        results(recording.id(), output.rows(), rows));
  }

  private Results results(RecordingId id, Rows rows, Consumer<FeatureWindow> windowRows) {
    FindingWriter findings = findings(id, rows);
    return new Results() {
      @Override
      public void window(FeatureWindow window) {
        windowRows.accept(window);
        windows++;
      }

      @Override
      public void minute(Minute minute) {
        findings.minute(minute, modules);
      }

      @Override
      public void dropout(Dropout dropout) {
        findings.dropout(dropout);
      }

      @Override
      public void outline(Outline.Run run) {
        findings.outline(run);
      }
    };
  }

  FindingWriter findings(RecordingId id, Rows rows) {
    return new FindingWriter(id, stream, recipe, clock, rows);
  }

  /** Its part in the detection of contractions, if it has one. */
  Optional<Listener> listener() {
    return processor.extractor().flatMap(FeatureExtractor::listener);
  }

  /**
   * The time in microseconds before which it will ask for no more poses; empty if it has no
   * windows.
   */
  OptionalLong earliestPose() {
    return extractor == null
        ? OptionalLong.empty()
        : OptionalLong.of(
            Micros.of(end()) - (long) (1e6 * extractor.windowSamples() / stream.rate()));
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
    rows.unprocessed(id, "stream " + stream.name(), recipe, reason);
  }

  /** The time just after its latest sample. */
  Instant end() {
    return clock.timeOf(nextSample);
  }

  /**
   * Writes the rows that wait for the recording's end, which is its last stream's, and the totals.
   */
  void finish(RecordingId id, Instant recordingEnd, Rows rows) {
    processor.finish(results(id, rows, window -> {}));
    findings(id, rows).end(nextSample, recordingEnd);
    OptionalInt mains = extractor == null ? OptionalInt.empty() : extractor.mains();
    rows.totals(
        id,
        new StoredRecording.Totals(
            stream.name(),
            end(),
            samples,
            nextSample - samples,
            windows,
            mains.isPresent() ? mains.getAsInt() : null));
  }

  void write(DataOutput out) throws IOException {
    out.writeUTF(stream.name());
    out.writeUTF(stream.modality().toString());
    out.writeUTF(stream.layout().toString());
    out.writeDouble(stream.rate());
    Bytes.writeOptional(out, stream.unit());
    Stored.writeAll(out, stream.channels(), (channel, to) -> to.writeUTF(channel));
    out.writeInt(stream.attributes().size());
    for (Map.Entry<String, String> attribute : stream.attributes().entrySet()) {
      Bytes.writeText(out, attribute.getKey());
      Bytes.writeText(out, attribute.getValue());
    }
    Stored.writeLongs(out, nextSample, samples, windows, clock.sample(), Micros.of(clock.time()));
    out.writeDouble(clock.rate());
    processor.write(out);
    if (writer != null) {
      writer.write(out);
    }
  }

  static StreamState read(DataInput in, Recipe recipe) throws IOException {
    String name = in.readUTF();
    Modality modality = Modality.of(in.readUTF());
    Layout layout = Layout.of(in.readUTF());
    double rate = in.readDouble();
    String unit = Bytes.readOptional(in);
    List<String> channels = Stored.readAll(in, DataInput::readUTF);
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
    state.clock = new SampleClock(in.readLong(), Micros.toInstant(in.readLong()), in.readDouble());
    state.processor.read(in);
    if (state.writer != null) {
      state.writer.read(in);
    }
    return state;
  }

  String name() {
    return stream.name();
  }

  StreamInfo info() {
    return stream;
  }
}
