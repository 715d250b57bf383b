package io.myolake.lakehouse.write;

import static io.myolake.lakehouse.internal.parquet.FloatList.number;

import io.myolake.lakehouse.Lake;
import io.myolake.schemas.Micros;
import org.apache.iceberg.data.Record;

/** Fills the columns of quality, gaps and contractions. */
final class FindingColumns {
  private FindingColumns() {}

  static void set(Record row, MinuteRow minute) {
    row.setField("first_sample", minute.firstSample());
    row.setField("start_time", FrameColumns.time(minute.start()));
    row.setField("channel", minute.channel());
    row.setField("channel_name", minute.channelName());
    row.setField("module", minute.module());
    row.setField("samples", minute.samples());
    row.setField("missing", minute.missing());
    row.setField("flags", minute.flags());
    minute.shares().forEach((flag, share) -> row.setField(Lake.shareColumn(flag), number(share)));
    row.setField("mains_share", number(minute.mainsShare()));
    row.setField("noise", number(minute.noise()));
    row.setField("snr_db", number(minute.snr()));
    row.setField("packets", minute.packets());
    row.setField("lost_packets", minute.lostPackets());
  }

  static void set(Record row, GapRow gap) {
    row.setField("first_sample", gap.firstSample());
    row.setField("samples", gap.samples());
    row.setField("start_time", FrameColumns.time(gap.start()));
    row.setField("end_time", FrameColumns.time(gap.end()));
    row.setField("channels", gap.channels());
    row.setField("cause", gap.cause());
  }

  static void set(Record row, ContractionRow contraction) {
    row.setField("onset_sample", contraction.onsetSample());
    row.setField("offset_sample", contraction.offsetSample());
    row.setField("onset_time", FrameColumns.time(contraction.onset()));
    row.setField("offset_time", FrameColumns.time(contraction.offset()));
    row.setField(
        "duration_s", (float) Micros.secondsBetween(contraction.onset(), contraction.offset()));
    row.setField("peak_time", FrameColumns.time(contraction.peakTime()));
    row.setField("peak", (float) Math.min(Float.MAX_VALUE, contraction.peak()));
    row.setField("peak_channel", contraction.peakChannel());
    row.setField("modalities", contraction.modalities());
    row.setField("label", contraction.label());
    row.setField("flags", contraction.flags());
    row.setField("complete", contraction.complete());
    row.setField("median_frequency", number(contraction.medianFrequency()));
    row.setField("fatigue_slope", number(contraction.fatigueSlope()));
  }
}
