package io.myolake.engine.internal;

import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.table.ContractionTables;
import io.myolake.engine.internal.table.GapTable;
import io.myolake.engine.internal.table.QualityTable;
import io.myolake.engine.internal.table.RecordingTables;
import io.myolake.engine.internal.table.Step;
import io.myolake.engine.internal.table.StreamContext;
import io.myolake.engine.internal.table.StreamResult;
import io.myolake.jobs.recording.Blocks;
import io.myolake.jobs.state.Bytes;
import io.myolake.schemas.Block;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.StreamInfo;
import io.myolake.schemas.internal.Muscle;
import io.myolake.signal.Signal;
import io.myolake.signal.Stored;
import io.myolake.signal.contraction.Listener;
import io.myolake.signal.contraction.Outline;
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
final class StreamEngine {
  private final StreamInfo stream;
  private final String recipe;
  private final StreamProcessor processor;
  private final @Nullable FeatureExtractor extractor;
  private final @Nullable WindowStep windowStep;
  private final @Nullable String refusal;

  /** How many modules its channels sit in; 0 if it states none. */
  private final int modules;

  private long nextSample;
  private long samples;
  private long windows;

  /** That of its latest block. */
  private SampleClock clock = new SampleClock(0, Instant.EPOCH, 1);

  StreamEngine(StreamInfo stream, Recipe recipe) {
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
    windowStep = extractor == null ? null : new WindowStep(stream, recipe, extractor);
  }

  StreamPlan plan() {
    return extractor == null
        ? new StreamPlan(0, 0, false, refusal)
        : new StreamPlan(
            extractor.windowSamples(), extractor.stepSamples(), listener().isPresent(), null);
  }

  /** Gives the stream's row, and says so if the recipe is impossible for it. */
  void announce(Recording recording, RecordingSteps steps, FrameOutput output) {
    RecordingId id = recording.id();
    List<Muscle> muscles = Muscle.of(recording, stream);
    steps.add(stream).forEach(reason -> reject(id, reason, output));
    output
        .rows()
        .add(
            RecordingTables.STREAMS,
            extractor == null
                ? new RecordingTables.StreamRow(id, stream, null, null, List.of(), muscles)
                : new RecordingTables.StreamRow(
                    id,
                    stream,
                    extractor.windowSamples(),
                    extractor.stepSamples(),
                    extractor.widths().keySet(),
                    muscles));
    if (refusal != null) {
      reject(id, refusal + ". Its samples are stored, without features", output);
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
      PoseAndTemperature sensors,
      RecordingSteps steps,
      FrameOutput output) {
    if (overlaps(block)) {
      reject(
          recording.id(),
          "Invalid block from sample "
              + block.firstSample()
              + ": it overlaps the one before. It is stored, without features",
          output);
      return;
    }
    double[][] values = block.values();
    samples += present(values);
    nextSample = block.endSample();
    clock = block.clock();
    StreamContext at = context(recording.id());
    for (Step step : steps.all()) {
      step.accept(at, block.firstSample(), values, output.rows());
    }
    Consumer<FeatureWindow> completed =
        windowStep == null ? window -> {} : windowStep.of(recording, at, sensors, output);
    Blocks.feed(
        processor, block, values, sensors::temperatureAt, results(at, output.rows(), completed));
  }

  private Results results(StreamContext at, RowSink rows, Consumer<FeatureWindow> completed) {
    return new Results() {
      @Override
      public void window(FeatureWindow window) {
        completed.accept(window);
        windows++;
      }

      @Override
      public void minute(Minute minute) {
        Integer module =
            modules == 0 ? null : minute.channel() * modules / stream.channels().size() + 1;
        rows.add(QualityTable.TABLE, new StreamResult<>(at, new QualityTable.Row(minute, module)));
      }

      @Override
      public void dropout(Dropout dropout) {
        rows.add(GapTable.TABLE, GapTable.of(at, dropout));
      }

      @Override
      public void outline(Outline.Run run) {
        rows.add(ContractionTables.ENVELOPES, new StreamResult<>(at, run));
      }
    };
  }

  StreamContext context(RecordingId id) {
    return new StreamContext(id, stream, recipe, clock);
  }

  /** Null if it has no windows. */
  @Nullable StreamPredictions predictions() {
    return windowStep == null ? null : windowStep.predictions;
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

  private void reject(RecordingId id, String reason, FrameOutput output) {
    output.unprocessed(id, "stream " + stream.name(), recipe, reason);
  }

  /** The time just after its latest sample. */
  Instant end() {
    return clock.timeOf(nextSample);
  }

  /**
   * Gives the rows that wait for the recording's end, which is its last stream's, and the totals.
   */
  void finish(RecordingId id, Instant recordingEnd, RowSink rows) {
    processor.finish(results(context(id), rows, window -> {}));
    GapTable.atEnd(context(id), nextSample, recordingEnd)
        .ifPresent(gap -> rows.add(GapTable.TABLE, gap));
    OptionalInt mains = extractor == null ? OptionalInt.empty() : extractor.mains();
    rows.add(
        RecordingTables.TOTALS,
        new RecordingTables.TotalRow(
            id,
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
    if (windowStep != null) {
      windowStep.write(out);
    }
  }

  static StreamEngine read(int version, DataInput in, Recipe recipe) throws IOException {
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
    StreamEngine state =
        new StreamEngine(
            new StreamInfo(name, modality, layout, rate, unit, channels, attributes), recipe);
    state.nextSample = in.readLong();
    state.samples = in.readLong();
    state.windows = in.readLong();
    state.clock = new SampleClock(in.readLong(), Micros.toInstant(in.readLong()), in.readDouble());
    state.processor.read(in);
    if (state.windowStep != null) {
      state.windowStep.read(version, in);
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
