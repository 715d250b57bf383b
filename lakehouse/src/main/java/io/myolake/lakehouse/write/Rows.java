package io.myolake.lakehouse.write;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.internal.parquet.FloatList;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Reject;
import io.myolake.schemas.StreamInfo;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.iceberg.data.Record;
import org.jspecify.annotations.Nullable;

/** Turns what one Kafka message gives into rows. */
public final class Rows {
  /** Begins the reason of a row of rejects that stands for lost messages. */
  public static final String LOST = "Kafka has deleted ";

  /** Rough figures for memory: a row without its lists, and a small object. */
  private static final int ROW_BYTES = 400;

  private static final int OBJECT_BYTES = 40;

  private static final Map<String, String> CORRECTED_NAMES = new ConcurrentHashMap<>();

  private final LakeWriter writer;
  private final Sink sink;
  private final Instant arrival;

  /** Takes a row, with a rough figure for the memory that it holds. */
  interface Sink {
    void add(LakeTable table, Record row, long bytes);
  }

  Rows(LakeWriter writer, Sink sink, Instant arrival) {
    this.writer = writer;
    this.sink = sink;
    this.arrival = arrival;
  }

  /** Stores a frame, which has this number among its subject's, and what it could not read. */
  public void frame(Frame frame, Origin origin, long number) {
    Record row = row(LakeTable.FRAMES, frame.recording().id());
    long bytes = ROW_BYTES + FrameColumns.set(row, frame);
    row.setField("arrival", number);
    row.setField("kafka_log", origin.log());
    row.setField("kafka_offset", origin.offset());
    row.setField("arrival_time", FrameColumns.time(arrival));
    for (Block block : frame.blocks()) {
      int objects =
          block.stream().channels().size() + 3 * (block.gaps().size() + block.marks().size());
      bytes += ROW_BYTES + (long) OBJECT_BYTES * objects;
      bytes += block.marks().stream().mapToLong(mark -> mark.value().length()).sum();
    }
    bytes += frame.rejects().stream().mapToLong(Rows::size).sum();
    sink.add(LakeTable.FRAMES, row, bytes);
    frame.rejects().forEach(reject -> reject(frame.recording().id(), reject));
  }

  /** Stores something that could not be read, under its recording if that is known. */
  public void reject(@Nullable RecordingId id, Reject reject) {
    reject(row(LakeTable.REJECTS, id), reject);
  }

  /** Stores a message of which at most the study and the subject are known. */
  public void reject(@Nullable String study, @Nullable String subject, Reject reject) {
    reject(row(LakeTable.REJECTS, null).copy("study", study, "subject", subject), reject);
  }

  /** Says that Kafka has deleted some messages just before a place, which the job had not read. */
  public void lost(String study, String place, long messages) {
    reject(
        study,
        null,
        new Reject(
            place,
            LOST + messages + " messages before this one, which the job had not read",
            ByteBuffer.allocate(0)));
  }

  /** Says why a stream's stored samples could not be processed under a recipe. */
  public void unprocessed(RecordingId id, String place, String recipe, String reason) {
    reject(
        row(LakeTable.REJECTS, id).copy("recipe", recipe),
        new Reject(place, reason, ByteBuffer.allocate(0)));
  }

  /** Notes a stored frame that the derived rows lack. */
  public void late(Frame frame) {
    sink.add(
        LakeTable.LATE_FRAMES,
        row(LakeTable.LATE_FRAMES, frame.recording().id())
            .copy("sequence", frame.sequence(), "last", frame.last()),
        ROW_BYTES);
  }

  private void reject(Record row, Reject reject) {
    FrameColumns.set(row, reject);
    row.setField("arrival_time", FrameColumns.time(arrival));
    sink.add(LakeTable.REJECTS, row, size(reject));
  }

  /** Describes a recording, once. */
  public void recording(Recording recording, String recipe, long number, String basis) {
    Record row = row(LakeTable.RECORDINGS, recording.id());
    FrameColumns.set(row, recording);
    row.setField("start_time", FrameColumns.time(recording.start()));
    row.setField("recipe", recipe);
    row.setField("arrival", number);
    row.setField("basis", basis);
    sink.add(LakeTable.RECORDINGS, row, ROW_BYTES);
  }

  /** Describes a stream, once. It has no window and no step if it is only stored. */
  public void stream(
      RecordingId id,
      StreamInfo stream,
      @Nullable Integer window,
      @Nullable Integer step,
      List<String> features) {
    Record row = row(LakeTable.STREAMS, id);
    FrameColumns.set(row, stream);
    row.setField("window_samples", window);
    row.setField("step_samples", step);
    row.setField("features", features);
    sink.add(LakeTable.STREAMS, row, ROW_BYTES + (long) OBJECT_BYTES * stream.channels().size());
  }

  /** Stores the counts of a stream whose recording has ended. */
  public void totals(RecordingId id, StoredRecording.Totals totals) {
    Record row = row(LakeTable.TOTALS, id);
    row.setField("stream", totals.stream());
    row.setField("end_time", FrameColumns.time(totals.end()));
    row.setField("samples", totals.samples());
    row.setField("missing", totals.missing());
    row.setField("windows", totals.windows());
    row.setField("mains", totals.mains());
    sink.add(LakeTable.TOTALS, row, ROW_BYTES);
  }

  /** Stores a window, whose features must have their columns. */
  public void window(WindowRow window) {
    Record row = row(LakeTable.FEATURES, window.recording());
    row.setField("stream", window.stream());
    row.setField("recipe", window.recipe());
    row.setField("first_sample", window.firstSample());
    row.setField("start_time", FrameColumns.time(window.start()));
    row.setField("label", window.label());
    row.setField("position", window.position());
    row.setField("end_time", FrameColumns.time(window.end()));
    row.setField("flags", window.flags());
    row.setField("channel_flags", window.channelFlags().isEmpty() ? null : window.channelFlags());
    row.setField("excitation_hz", FloatList.number(window.excitation()));
    CorrectionColumns.set(row, window.pose());
    row.setField("correction", window.correction());
    row.setField("blend", window.blend().isEmpty() ? null : window.blend());
    long bytes =
        ROW_BYTES
            + (long) OBJECT_BYTES
                * window.channelFlags().values().stream().mapToInt(List::size).sum()
            + setLists(row, window.plain(), false)
            + setLists(row, window.corrected(), true);
    sink.add(LakeTable.FEATURES, row, bytes);
  }

  /** Stores what a model has made of a window. */
  public void prediction(WindowRow window, PredictionRow prediction) {
    Record row =
        row(LakeTable.PREDICTIONS, window.recording())
            .copy(
                "stream",
                window.stream(),
                "first_sample",
                window.firstSample(),
                "label",
                window.label());
    row.setField("start_time", FrameColumns.time(window.start()));
    row.setField("end_time", FrameColumns.time(window.end()));
    row.setField("name", prediction.name());
    row.setField("model", prediction.model());
    row.setField("class", prediction.voted());
    row.setField("raw_class", prediction.raw());
    row.setField("values", prediction.values());
    row.setField("confidence", prediction.confidence());
    row.setField("rejected", prediction.rejected());
    sink.add(LakeTable.PREDICTIONS, row, 2L * ROW_BYTES);
  }

  /** Stores a correction. */
  public void correction(CorrectionRow correction) {
    Record row = row(LakeTable.CORRECTIONS, correction.recording());
    long floats = CorrectionColumns.set(row, correction);
    sink.add(LakeTable.CORRECTIONS, row, 4L * ROW_BYTES + Float.BYTES * floats);
  }

  /** Stores a channel's quality in one minute. */
  public void minute(RecordingId id, String stream, String recipe, MinuteRow minute) {
    Record row = row(LakeTable.QUALITY, id).copy("stream", stream, "recipe", recipe);
    FindingColumns.set(row, minute);
    sink.add(LakeTable.QUALITY, row, 2L * ROW_BYTES);
  }

  /** Stores a gap. */
  public void gap(RecordingId id, String stream, GapRow gap) {
    Record row = row(LakeTable.GAPS, id).copy("stream", stream);
    FindingColumns.set(row, gap);
    sink.add(
        LakeTable.GAPS,
        row,
        ROW_BYTES + (long) OBJECT_BYTES * (gap.channels() == null ? 0 : gap.channels().size()));
  }

  /** Stores a contraction. */
  public void contraction(
      RecordingId id, String stream, String recipe, ContractionRow contraction) {
    Record row = row(LakeTable.CONTRACTIONS, id).copy("stream", stream, "recipe", recipe);
    FindingColumns.set(row, contraction);
    sink.add(LakeTable.CONTRACTIONS, row, 2L * ROW_BYTES);
  }

  /** Gives what stores a stream's rows of gait, envelopes and tracks. */
  public MovementRows movement(RecordingId id, String stream, String recipe) {
    return new MovementRows(this, id, stream, recipe);
  }

  void add(LakeTable table, Record row, long listBytes) {
    sink.add(table, row, 2L * ROW_BYTES + listBytes);
  }

  private static long setLists(Record row, Map<String, float[]> features, boolean corrected) {
    long bytes = 0;
    for (Map.Entry<String, float[]> feature : features.entrySet()) {
      row.setField(
          corrected
              ? CORRECTED_NAMES.computeIfAbsent(feature.getKey(), name -> name + Lake.CORRECTED)
              : feature.getKey(),
          new FloatList(feature.getValue()));
      bytes += (long) Float.BYTES * feature.getValue().length;
    }
    return bytes;
  }

  private static long size(Reject reject) {
    return (long) ROW_BYTES
        + reject.bytes().remaining()
        + reject.place().length()
        + reject.reason().length();
  }

  Record row(LakeTable table, @Nullable RecordingId id) {
    Record row = writer.newRow(table);
    if (id != null) {
      row.setField("study", id.study());
      row.setField("subject", id.subject());
      row.setField("session", id.session());
      row.setField("recording", id.name());
    }
    return row;
  }
}
