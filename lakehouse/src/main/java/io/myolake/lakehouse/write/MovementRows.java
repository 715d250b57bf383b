package io.myolake.lakehouse.write;

import io.myolake.engine.internal.table.GaitStep;
import io.myolake.engine.internal.table.TrackStep;
import io.myolake.lakehouse.LakeTable;
import io.myolake.schemas.Micros;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes one stream's rows of gait, envelopes and tracks. The columns' comments give the meanings.
 * NaN is stored as null.
 *
 * @deprecated as {@link Rows} is
 */
@Deprecated
public final class MovementRows {
  private final Supplier<Rows.Named> rows;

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

  MovementRows(Supplier<Rows.Named> rows) {
    this.rows = rows;
  }

  /** Stores a stride. */
  public void stride(Extent extent, StrideRow stride) {
    row(extent)
        .with("foot", stride.foot)
        .with("stride_s", extent.seconds())
        .with("stance_s", stride.stance)
        .with("swing_s", extent.seconds() - stride.stance)
        .with("stance_percent", 100 * stride.stance / extent.seconds())
        .with("double_support_s", stride.doubleSupport)
        .with("step_s", stride.step)
        .with("missing_percent", 100 * stride.missing)
        .with("flags", stride.flags)
        .addTo(LakeTable.STRIDES);
  }

  /** Stores a bout. */
  public void bout(Extent extent, BoutRow bout) {
    row(extent)
        .with("kind", bout.kind)
        .with("modality", bout.modality)
        .with("foot", bout.foot)
        .with("strides", bout.strides)
        .with("stride_s", bout.stride)
        .with("cadence", 120 / bout.stride)
        .with("variability_percent", bout.variability)
        .with("swing_asymmetry_percent", bout.swingAsymmetry)
        .with("step_asymmetry_percent", bout.stepAsymmetry)
        .with("flags", bout.flags)
        .addTo(LakeTable.BOUTS);
  }

  /** Stores a change of height. */
  public void climb(Extent extent, double metres) {
    row(extent)
        .with("height_m", metres)
        .with("means", GaitStep.means(metres, extent.seconds()))
        .addTo(LakeTable.CLIMBS);
  }

  /** Stores some seconds of the envelope of a channel, which counts from 1. */
  public void envelope(Extent extent, int channel, String channelName, float[] rms) {
    row(extent)
        .with("channel", channel)
        .with("channel_name", channelName)
        .with("rms", rms)
        .addTo(LakeTable.ENVELOPES);
  }

  /** Stores a position. */
  public void track(long sample, Instant time, TrackRow track) {
    Rows.Named row =
        rows.get()
            .from(sample, time)
            .with("emg_stream", track.emgStream)
            .with("emg_sample", track.emgSample);
    for (int axis = 0; axis < 3; axis++) {
      String name = "xyz".substring(axis, axis + 1);
      row.with(name, track.position.get(axis))
          .with("v" + name, track.velocity.get(axis))
          .with("s" + name, track.deviation.get(axis));
    }
    row.with("uncertainty_m", TrackStep.uncertainty(track.deviation))
        .with("coherence", track.coherence)
        .with("antennas", track.antennas)
        .with("acquired", track.acquired)
        .addTo(LakeTable.TRACKS);
  }

  private Rows.Named row(Extent extent) {
    return rows.get()
        .from(extent.firstSample, extent.start)
        .with("end_time", extent.end)
        .with("duration_s", extent.seconds());
  }
}
