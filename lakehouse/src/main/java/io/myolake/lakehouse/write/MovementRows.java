package io.myolake.lakehouse.write;

import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.parquet.FloatList;
import io.myolake.schemas.Micros;
import io.myolake.schemas.RecordingId;
import java.time.Instant;
import java.util.List;
import org.apache.iceberg.data.Record;
import org.jspecify.annotations.Nullable;

/**
 * Writes one stream's rows of gait, envelopes and tracks. The columns' comments give the meanings.
 * NaN is stored as null.
 */
public final class MovementRows {
  private static final double SLOWEST_LIFT = 0.55;

  private final Rows rows;
  private final RecordingId id;
  private final String stream;
  private final String recipe;

  /** Where a row lies in its stream. */
  public record Extent(long firstSample, Instant start, Instant end) {
    double seconds() {
      return Micros.secondsBetween(start, end);
    }
  }

  /** What a row of strides has besides. */
  public record StrideRow(
      String foot,
      double stance,
      double doubleSupport,
      double step,
      double missing,
      List<String> flags) {}

  /** What a row of bouts has besides. */
  public record BoutRow(
      String kind,
      String modality,
      @Nullable String foot,
      int strides,
      double stride,
      double variability,
      double swingAsymmetry,
      double stepAsymmetry,
      List<String> flags) {}

  /** What a row of tracks has besides. Each list has x, y and z. */
  public record TrackRow(
      @Nullable String emgStream,
      @Nullable Long emgSample,
      List<Double> position,
      List<Double> velocity,
      List<Double> deviation,
      double coherence,
      int antennas,
      boolean acquired) {}

  MovementRows(Rows rows, RecordingId id, String stream, String recipe) {
    this.rows = rows;
    this.id = id;
    this.stream = stream;
    this.recipe = recipe;
  }

  /** Stores a stride. */
  public void stride(Extent extent, StrideRow stride) {
    Record row = row(LakeTable.STRIDES, extent);
    row.setField("foot", stride.foot);
    row.setField("stride_s", (float) extent.seconds());
    row.setField("stance_s", (float) stride.stance);
    row.setField("swing_s", (float) (extent.seconds() - stride.stance));
    row.setField("stance_percent", (float) (100 * stride.stance / extent.seconds()));
    row.setField("double_support_s", FloatList.number(stride.doubleSupport));
    row.setField("step_s", FloatList.number(stride.step));
    row.setField("missing_percent", (float) (100 * stride.missing));
    row.setField("flags", stride.flags);
    rows.add(LakeTable.STRIDES, row, 0);
  }

  /** Stores a bout. */
  public void bout(Extent extent, BoutRow bout) {
    Record row = row(LakeTable.BOUTS, extent);
    row.setField("duration_s", (float) extent.seconds());
    row.setField("kind", bout.kind);
    row.setField("modality", bout.modality);
    row.setField("foot", bout.foot);
    row.setField("strides", bout.strides);
    row.setField("stride_s", FloatList.number(bout.stride));
    row.setField("cadence", FloatList.number(120 / bout.stride));
    row.setField("variability_percent", FloatList.number(bout.variability));
    row.setField("swing_asymmetry_percent", FloatList.number(bout.swingAsymmetry));
    row.setField("step_asymmetry_percent", FloatList.number(bout.stepAsymmetry));
    row.setField("flags", bout.flags);
    rows.add(LakeTable.BOUTS, row, 0);
  }

  /** Stores a change of height. */
  public void climb(Extent extent, double metres) {
    Record row = row(LakeTable.CLIMBS, extent);
    row.setField("duration_s", (float) extent.seconds());
    row.setField("height_m", (float) metres);
    row.setField("means", Math.abs(metres) >= SLOWEST_LIFT * extent.seconds() ? "lift" : "stairs");
    rows.add(LakeTable.CLIMBS, row, 0);
  }

  /** Stores some seconds of the envelope of a channel, which counts from 1. */
  public void envelope(Extent extent, int channel, String channelName, float[] rms) {
    Record row = row(LakeTable.ENVELOPES, extent);
    row.setField("channel", channel);
    row.setField("channel_name", channelName);
    row.setField("rms", new FloatList(rms));
    rows.add(LakeTable.ENVELOPES, row, (long) Float.BYTES * rms.length);
  }

  /** Stores a position. */
  public void track(long sample, Instant time, TrackRow track) {
    Record row = row(LakeTable.TRACKS, sample, time);
    row.setField("emg_stream", track.emgStream);
    row.setField("emg_sample", track.emgSample);
    for (int axis = 0; axis < 3; axis++) {
      String name = "xyz".substring(axis, axis + 1);
      row.setField(name, track.position.get(axis).floatValue());
      row.setField("v" + name, track.velocity.get(axis).floatValue());
      row.setField("s" + name, FloatList.number(track.deviation.get(axis)));
    }
    row.setField(
        "uncertainty_m",
        FloatList.number(
            Math.sqrt(track.deviation.stream().mapToDouble(each -> each * each).sum())));
    row.setField("coherence", (float) track.coherence);
    row.setField("antennas", track.antennas);
    row.setField("acquired", track.acquired);
    rows.add(LakeTable.TRACKS, row, 0);
  }

  private Record row(LakeTable table, Extent extent) {
    Record row = row(table, extent.firstSample, extent.start);
    row.setField("end_time", FrameColumns.time(extent.end));
    return row;
  }

  private Record row(LakeTable table, long firstSample, Instant start) {
    Record row = rows.row(table, id);
    row.setField("stream", stream);
    row.setField("recipe", recipe);
    row.setField("first_sample", firstSample);
    row.setField("start_time", FrameColumns.time(start));
    return row;
  }
}
