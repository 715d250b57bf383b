package io.myolake.lakehouse.write;

import io.myolake.engine.internal.FrameOutput;
import io.myolake.engine.internal.HistoryChanges;
import io.myolake.engine.internal.LiveModels;
import io.myolake.engine.internal.batch.RowSink;
import io.myolake.engine.internal.table.RecordingTables;
import io.myolake.engine.internal.table.RejectTable;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.internal.schema.FrameTable;
import io.myolake.lakehouse.internal.schema.TableSpecs;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Reject;
import io.myolake.schemas.StreamInfo;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Turns what one Kafka message gives into rows.
 *
 * @deprecated the engine gives its rows to the writer as batches. Store recordings with {@code
 *     io.myolake.runtime.StudyHome}
 */
@Deprecated
public final class Rows {
  /** Begins the reason of a row of rejects that stands for lost messages. */
  public static final String LOST = RejectTable.LOST;

  private final RowSink sink;
  private final Instant arrival;

  Rows(RowSink sink, Instant arrival) {
    this.sink = sink;
    this.arrival = arrival;
  }

  /** For the engine. Not for users. */
  public FrameOutput output(HistoryChanges histories, LiveModels models) {
    return new FrameOutput(sink, arrival, histories, models);
  }

  /** Stores a frame, which has this number among its subject's, and what it could not read. */
  public void frame(Frame frame, Origin origin, long number) {
    FrameTable.store(frame, new Origin(origin.log(), origin.offset(), arrival), number, sink);
  }

  /** Stores something that could not be read, under its recording if that is known. */
  public void reject(@Nullable RecordingId id, Reject reject) {
    sink.add(RejectTable.TABLE, RejectTable.Row.of(id, arrival, reject));
  }

  /** Stores a message of which at most the study and the subject are known. */
  public void reject(@Nullable String study, @Nullable String subject, Reject reject) {
    sink.add(RejectTable.TABLE, new RejectTable.Row(study, subject, null, arrival, null, reject));
  }

  /** Says that Kafka has deleted some messages just before a place, which the job had not read. */
  public void lost(String study, String place, long messages) {
    sink.add(RejectTable.TABLE, RejectTable.Row.lost(study, arrival, place, messages));
  }

  /** Says why a stream's stored samples could not be processed under a recipe. */
  public void unprocessed(RecordingId id, String place, String recipe, String reason) {
    sink.add(RejectTable.TABLE, RejectTable.Row.unprocessed(id, arrival, recipe, place, reason));
  }

  /** Notes a stored frame that the derived rows lack. */
  public void late(Frame frame) {
    sink.add(RecordingTables.LATE_FRAMES, frame);
  }

  /** Describes a recording, once. */
  public void recording(Recording recording, String recipe, long number, String basis) {
    sink.add(
        RecordingTables.RECORDINGS,
        new RecordingTables.RecordingRow(recording, recipe, number, basis));
  }

  /** Describes a stream, once. It has no window and no step if it is only stored. */
  public void stream(
      RecordingId id,
      StreamInfo stream,
      @Nullable Integer window,
      @Nullable Integer step,
      List<String> features) {
    sink.add(
        RecordingTables.STREAMS,
        new RecordingTables.StreamRow(id, stream, window, step, features, List.of()));
  }

  /** Stores the counts of a stream whose recording has ended. */
  public void totals(RecordingId id, StoredRecording.Totals totals) {
    sink.add(
        RecordingTables.TOTALS,
        new RecordingTables.TotalRow(
            id,
            totals.stream(),
            totals.end(),
            totals.samples(),
            totals.missing(),
            totals.windows(),
            totals.mains()));
  }

  /** Stores a window, whose features must have their columns. */
  public void window(WindowRow window) {
    Named row =
        of(window)
            .with("position", window.position())
            .with("flags", window.flags())
            .with("channel_flags", window.channelFlags().isEmpty() ? null : window.channelFlags())
            .with("excitation_hz", window.excitation())
            .with(window.pose())
            .with("correction", window.correction())
            .with("blend", window.blend().isEmpty() ? null : window.blend());
    window.plain().forEach(row::with);
    window.corrected().forEach((name, values) -> row.with(name + Lake.CORRECTED, values));
    row.addTo(LakeTable.FEATURES);
  }

  /** Stores what a model has made of a window. */
  public void prediction(WindowRow window, PredictionRow prediction) {
    of(window)
        .with("name", prediction.name())
        .with("model", prediction.model())
        .with("class", prediction.voted())
        .with("raw_class", prediction.raw())
        .with("values", prediction.values())
        .with("confidence", prediction.confidence())
        .with("rejected", prediction.rejected())
        .addTo(LakeTable.PREDICTIONS);
  }

  private Named of(WindowRow window) {
    return row(window.recording(), window.stream(), window.recipe())
        .from(window.firstSample(), window.start())
        .with("end_time", window.end())
        .with("label", window.label());
  }

  /** Stores a correction. */
  public void correction(CorrectionRow correction) {
    CorrectionRow.Evidence evidence = correction.evidence();
    Named row =
        row(correction.recording(), correction.stream(), correction.recipe())
            .from(correction.firstSample(), correction.start())
            .with("correction", correction.id())
            .with("reference_session", correction.reference())
            .with("end_sample", correction.endSample())
            .with("method", correction.method())
            .with("reason", correction.reason())
            .with("position", correction.position())
            .with(correction.pose())
            .with(
                "evidence",
                Map.of(
                    "seconds",
                    evidence.seconds(),
                    "labelled_seconds",
                    evidence.labelledSeconds(),
                    "gestures",
                    evidence.gestures(),
                    "slips",
                    evidence.slips(),
                    "carried_over",
                    evidence.carriedOver(),
                    "margin",
                    evidence.margin(),
                    "coverage",
                    evidence.coverage(),
                    "distance_before",
                    evidence.distanceBefore(),
                    "distance_after",
                    evidence.distanceAfter()));
    CorrectionRow.Transform own = correction.transform();
    if (own != null) {
      row.with("rotation_degrees", own.rotation())
          .with("mirrored", Double.isNaN(own.rotation()) ? null : own.mirrored())
          .with("gains", own.gains())
          .with(
              "map",
              Map.of(
                  "logarithms",
                  own.logarithms(),
                  "smoothing",
                  new TreeMap<>(own.smoothing()),
                  "offsets",
                  new TreeMap<>(own.offsets()),
                  "weights",
                  new TreeMap<>(own.weights()),
                  "loadings",
                  new TreeMap<>(own.loadings())));
    }
    row.addTo(LakeTable.CORRECTIONS);
  }

  /** Stores a channel's quality in one minute. */
  public void minute(RecordingId id, String stream, String recipe, MinuteRow minute) {
    Named row =
        row(id, stream, recipe)
            .from(minute.firstSample(), minute.start())
            .with("channel", minute.channel())
            .with("channel_name", minute.channelName())
            .with("module", minute.module())
            .with("samples", minute.samples())
            .with("missing", minute.missing())
            .with("flags", minute.flags())
            .with("mains_share", minute.mainsShare())
            .with("noise", minute.noise())
            .with("snr_db", minute.snr())
            .with("packets", minute.packets())
            .with("lost_packets", minute.lostPackets());
    minute.shares().forEach((flag, share) -> row.with(Lake.shareColumn(flag), share));
    row.addTo(LakeTable.QUALITY);
  }

  /** Stores a gap. */
  public void gap(RecordingId id, String stream, GapRow gap) {
    row(id, stream, null)
        .from(gap.firstSample(), gap.start())
        .with("samples", gap.samples())
        .with("end_time", gap.end())
        .with("channels", gap.channels())
        .with("cause", gap.cause())
        .addTo(LakeTable.GAPS);
  }

  /** Stores a contraction. */
  public void contraction(
      RecordingId id, String stream, String recipe, ContractionRow contraction) {
    row(id, stream, recipe)
        .with("onset_sample", contraction.onsetSample())
        .with("offset_sample", contraction.offsetSample())
        .with("onset_time", contraction.onset())
        .with("offset_time", contraction.offset())
        .with("duration_s", Micros.secondsBetween(contraction.onset(), contraction.offset()))
        .with("peak_time", contraction.peakTime())
        .with("peak", Math.min(Float.MAX_VALUE, contraction.peak()))
        .with("peak_channel", contraction.peakChannel())
        .with("modalities", contraction.modalities())
        .with("label", contraction.label())
        .with("flags", contraction.flags())
        .with("complete", contraction.complete())
        .with("median_frequency", contraction.medianFrequency())
        .with("fatigue_slope", contraction.fatigueSlope())
        .addTo(LakeTable.CONTRACTIONS);
  }

  /** Gives what stores a stream's rows of gait, envelopes and tracks. */
  public MovementRows movement(RecordingId id, String stream, String recipe) {
    return new MovementRows(() -> row(id, stream, recipe));
  }

  private Named row(RecordingId id, String stream, @Nullable String recipe) {
    return new Named()
        .with("study", id.study())
        .with("subject", id.subject())
        .with("session", id.session())
        .with("recording", id.name())
        .with("stream", stream)
        .with("recipe", recipe);
  }

  /** A row that is filled by the names of its columns. */
  final class Named {
    private final Map<String, @Nullable Object> values = new HashMap<>();

    Named with(String column, @Nullable Object value) {
      values.put(column, value);
      return this;
    }

    Named with(@Nullable ArmPose pose) {
      return pose == null
          ? this
          : with("elevation", pose.elevation())
              .with("roll", pose.roll())
              .with("height", pose.height());
    }

    Named from(long sample, Instant time) {
      return with("first_sample", sample).with("start_time", time);
    }

    void addTo(LakeTable table) {
      sink.add(TableSpecs.of(table).byName(), values);
    }
  }
}
