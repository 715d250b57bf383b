package io.myolake.engine.internal;

import io.myolake.engine.internal.table.CorrectedWindow;
import io.myolake.engine.internal.table.CorrectionTable;
import io.myolake.engine.internal.table.FeatureTable;
import io.myolake.engine.internal.table.StreamContext;
import io.myolake.engine.internal.table.StreamResult;
import io.myolake.jobs.recording.Blocks;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.Signal;
import io.myolake.signal.correction.Corrected;
import io.myolake.signal.correction.Corrector;
import io.myolake.signal.correction.Setup;
import io.myolake.signal.correction.Wearing;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.gait.Mount;
import io.myolake.signal.pose.Pose;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.FeatureExtractor;
import io.myolake.signal.window.FeatureWindow;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Corrects the windows of one stream, predicts from them, and gives their rows. */
final class WindowStep {
  private final int windowSamples;
  private final boolean offTheArm;
  private final @Nullable Corrector corrector;
  private final String template;
  final StreamPredictions predictions = new StreamPredictions();

  /** The recipe must process the stream, with this extractor. */
  WindowStep(StreamInfo stream, Recipe recipe, FeatureExtractor extractor) {
    windowSamples = extractor.windowSamples();
    offTheArm = Mount.isOffTheArm(stream.attributes(), stream.name());
    Signal signal = Blocks.signal(stream);
    corrector =
        Setup.of(signal, recipe.processing(signal.modality()).orElseThrow(), extractor.widths())
            .map(setup -> Corrector.of(setup, recipe, extractor.stepSamples()))
            .orElse(null);
    template =
        corrector != null && corrector.hasTemplate()
            ? "/" + SeriesKeys.digest(recipe.template())
            : "";
  }

  /** Takes the windows that a block completes. */
  Consumer<FeatureWindow> of(
      Recording recording, StreamContext at, PoseAndTemperature sensors, FrameOutput output) {
    Corrector.Store store = output.histories().of(recording, at.stream(), template);
    RecordingId id = recording.id();
    if (corrector != null) {
      corrector.inRecording(id.name());
    }
    if (corrector != null && !corrector.hasBegun()) {
      // The ids of the stream's corrections begin with a hash of all that names its rows.
      corrector.begin(
          SeriesKeys.digest(
              id.study(), id.subject(), id.session(), id.name(), at.stream().name(), at.recipe()),
          new Wearing(
              id.session(),
              recording.startKnown() ? recording.start() : null,
              recording.reference()));
    }
    return plain -> {
      Pose pose =
          offTheArm
              ? null
              : sensors.poseAt(
                  Micros.of(at.clock().timeOf(plain.firstSample() + windowSamples / 2)));
      Corrected corrected =
          corrector == null
              ? new Corrected(plain.values(), null, Map.of())
              : corrector.correctWithDetails(
                  plain,
                  pose,
                  store,
                  (correction, details) ->
                      output
                          .rows()
                          .add(
                              CorrectionTable.TABLE,
                              new CorrectionTable.Row(
                                  new StreamResult<>(at, correction), details)));
      CorrectedWindow window =
          new CorrectedWindow(
              at,
              plain,
              windowSamples,
              pose,
              withWave(corrected, plain),
              corrector != null && corrector.sawLabel());
      predictions.accept(window, output);
      output.rows().add(FeatureTable.TABLE, window);
    };
  }

  private static Corrected withWave(Corrected corrected, FeatureWindow plain) {
    float[] wave = plain.values().get(Feature.WAVE);
    if (wave == null) {
      return corrected;
    }
    Map<Feature, float[]> values = new EnumMap<>(Feature.class);
    values.putAll(corrected.values());
    values.put(Feature.WAVE, wave);
    return new Corrected(values, corrected.correction(), corrected.blend());
  }

  void write(DataOutput out) throws IOException {
    predictions.write(out);
    if (corrector != null) {
      corrector.write(out);
    }
  }

  void read(int version, DataInput in) throws IOException {
    predictions.read(version, in);
    if (corrector != null) {
      corrector.read(in);
    }
  }
}
