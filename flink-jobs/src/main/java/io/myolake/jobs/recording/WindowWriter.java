package io.myolake.jobs.recording;

import io.myolake.lakehouse.write.ArmPose;
import io.myolake.lakehouse.write.CorrectionRow;
import io.myolake.lakehouse.write.WindowRow;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.Signal;
import io.myolake.signal.correction.Corrected;
import io.myolake.signal.correction.Correction;
import io.myolake.signal.correction.Corrector;
import io.myolake.signal.correction.Position;
import io.myolake.signal.correction.Setup;
import io.myolake.signal.correction.Wearing;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.gait.Mount;
import io.myolake.signal.pose.Pose;
import io.myolake.signal.quality.Flag;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.FeatureExtractor;
import io.myolake.signal.window.FeatureWindow;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Corrects the windows of one stream of a recording, and writes their rows and those of the
 * corrections.
 */
final class WindowWriter {
  private final StreamInfo stream;
  private final String recipe;
  private final int windowSamples;
  private final boolean offTheArm;
  private final @Nullable Corrector corrector;
  private final Votes votes = new Votes();

  /** The recipe must process the stream, with this extractor. */
  WindowWriter(StreamInfo stream, Recipe recipe, FeatureExtractor extractor) {
    this.stream = stream;
    this.recipe = recipe.id();
    windowSamples = extractor.windowSamples();
    offTheArm = Mount.isOffTheArm(stream.attributes(), stream.name());
    Signal signal = Blocks.signal(stream);
    corrector =
        Setup.of(signal, recipe.processing(signal.modality()).orElseThrow(), extractor.widths())
            .map(setup -> new Corrector(setup, recipe.correction(), extractor.stepSamples()))
            .orElse(null);
  }

  /** Takes the windows that a block completes. */
  Consumer<FeatureWindow> of(
      Recording recording, SampleClock clock, Surroundings surroundings, Output output) {
    Wearing wearing =
        new Wearing(
            recording.id().session(),
            recording.startKnown() ? recording.start() : null,
            recording.reference());
    Corrector.Store store = output.histories().of(recording, stream);
    RecordingId id = recording.id();
    if (corrector != null && !corrector.hasBegun()) {
      corrector.begin(prefix(id), wearing);
    }
    return window -> {
      Pose pose =
          offTheArm
              ? null
              : surroundings.poseAt(
                  Micros.of(clock.timeOf(window.firstSample() + windowSamples / 2)));
      Corrected corrected =
          corrector == null
              ? new Corrected(window.values(), null, Map.of())
              : corrector.correct(
                  window,
                  pose,
                  store,
                  correction -> output.rows().correction(row(id, clock, correction)));
      Map<String, float[]> plain = columns(window.values());
      WindowRow row =
          new WindowRow(
              id,
              stream.name(),
              recipe,
              window.firstSample(),
              clock.timeOf(window.firstSample()),
              clock.timeOf(window.firstSample() + windowSamples),
              window.label(),
              window.position(),
              pose(pose),
              window.excitation(),
              window.flags().isEmpty()
                  ? List.of()
                  : window.flags().stream().map(Flag::toString).toList(),
              channelFlags(window),
              plain,
              corrected.values().equals(window.values()) ? plain : columns(corrected.values()),
              corrected.correction(),
              corrected.blend());
      output.rows().window(row);
      votes.predict(row, output);
    };
  }

  /** Begins the ids of the stream's corrections: 64 bits of a hash of all that names its rows. */
  private String prefix(RecordingId id) {
    return Series.digest(id.study(), id.subject(), id.session(), id.name(), stream.name(), recipe);
  }

  private CorrectionRow row(RecordingId id, SampleClock clock, Correction correction) {
    Position position = correction.position();
    Correction.Evidence evidence = correction.evidence();
    Correction.Parameters parameters = correction.parameters();
    return new CorrectionRow(
        id,
        stream.name(),
        recipe,
        correction.id(),
        correction.reference(),
        correction.firstSample(),
        correction.endSample() == Long.MAX_VALUE ? null : correction.endSample(),
        clock.timeOf(correction.firstSample()),
        correction.method().toString(),
        correction.reason(),
        position == null ? null : position.name(),
        position == null ? null : pose(position.pose()),
        new CorrectionRow.Evidence(
            evidence.seconds(),
            evidence.labelledSeconds(),
            evidence.gestures(),
            evidence.slips(),
            evidence.carriedOver(),
            evidence.margin(),
            evidence.coverage(),
            evidence.distanceBefore(),
            evidence.distanceAfter()),
        parameters == null
            ? null
            : new CorrectionRow.Transform(
                parameters.rotation(),
                parameters.mirrored(),
                parameters.gains(),
                parameters.logarithms().stream().map(Feature::toString).toList(),
                byName(parameters.smoothing()),
                byName(parameters.offsets()),
                byName(parameters.weights()),
                byName(parameters.loadings())));
  }

  private static @Nullable ArmPose pose(@Nullable Pose pose) {
    return pose == null ? null : new ArmPose(pose.elevation(), pose.roll(), pose.height());
  }

  private static Map<String, List<Integer>> channelFlags(FeatureWindow window) {
    Map<String, List<Integer>> byFlag = new LinkedHashMap<>();
    window
        .channels()
        .forEach(
            (flag, channels) ->
                byFlag.put(
                    flag.toString(), channels.stream().mapToObj(channel -> channel + 1).toList()));
    return byFlag;
  }

  private static Map<String, float[]> columns(Map<Feature, float[]> byFeature) {
    Map<String, float[]> columns = new HashMap<>();
    byFeature.forEach((feature, values) -> columns.put(feature.toString(), feature.column(values)));
    return columns;
  }

  private static Map<String, float[]> byName(Map<Feature, float[]> byFeature) {
    Map<String, float[]> byName = new HashMap<>();
    byFeature.forEach((feature, values) -> byName.put(feature.toString(), values));
    return byName;
  }

  void write(DataOutput out) throws IOException {
    votes.write(out);
    if (corrector != null) {
      corrector.write(out);
    }
  }

  void read(DataInput in) throws IOException {
    votes.read(in);
    if (corrector != null) {
      corrector.read(in);
    }
  }
}
