package io.myolake.engine.internal.table;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.FLOAT;
import static io.myolake.engine.internal.batch.ColumnType.FLOATS;
import static io.myolake.engine.internal.batch.ColumnType.INT;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.listOf;

import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.schemas.Micros;
import io.myolake.signal.contraction.Contraction;
import io.myolake.signal.contraction.Outline;
import io.myolake.signal.quality.Flag;
import java.time.Instant;

/** The contractions and the envelopes of EMG. */
public final class ContractionTables {
  public static final TableSpec<StreamResult<Contraction>> CONTRACTIONS =
      SharedColumns.<Contraction>ofRecipe()
          .required(
              "onset_sample",
              LONG,
              "The number of its first sample in the EMG stream",
              row -> row.value().onsetSample())
          .required(
              "offset_sample",
              LONG,
              "That of the first sample after it",
              row -> row.value().offsetSample())
          .required("onset_time", TIME, "The time of onset_sample", ContractionTables::onset)
          .required("offset_time", TIME, "The time of offset_sample", ContractionTables::offset)
          .required(
              "duration_s",
              FLOAT,
              "From onset to offset, in seconds",
              row -> Micros.secondsBetween(onset(row), offset(row)))
          .required(
              "peak_time",
              TIME,
              "When it was strongest",
              row -> row.timeOf(row.value().peakSample()))
          .required(
              "peak",
              FLOAT,
              "The highest RMS over 100 ms of any channel, in the stream's unit",
              row -> Math.min(Float.MAX_VALUE, row.value().peak()))
          .required(
              "peak_channel", INT, "That channel, from 1", row -> row.value().peakChannel() + 1)
          .required(
              "modalities",
              listOf(TEXT),
              "Those that agreed, the stream's own first",
              row -> row.value().modalities())
          .optional("label", TEXT, "The label of most of its windows", row -> row.value().label())
          .required(
              "flags",
              listOf(TEXT),
              "gap, clipping or motion, if one of its windows has that flag",
              row ->
                  SharedColumns.names(
                      row.value().flags().stream().filter(flag -> flag != Flag.MERGED).toList()))
          .required(
              "complete",
              BOOLEAN,
              "False if a gap, the recording's end or the limit of 10 minutes cut it short",
              row -> row.value().complete())
          .optional(
              "median_frequency",
              FLOAT,
              "At the onset by the fatigue trend, in Hz; null unless it is a long hold",
              row -> row.value().medianFrequency())
          .optional(
              "fatigue_slope",
              FLOAT,
              "The slope of the median frequency, in Hz a second, which fatigue makes negative; null likewise",
              row -> row.value().fatigueSlope())
          .optional(
              "merged",
              BOOLEAN,
              "Whether the muscle rested within it, for less than the recipe's pause; null in rows from before this column",
              row -> row.value().flags().contains(Flag.MERGED))
          .table(
              "contractions",
              Source.DERIVED_BY_RECIPE,
              Partitioning.SUBJECT,
              "One row for each contraction that an EMG stream shows");

  public static final TableSpec<StreamResult<Outline.Run>> ENVELOPES =
      SharedColumns.<Outline.Run>from(
              "at its start",
              row -> row.value().firstSample(),
              row -> row.timeOf(row.value().firstSample()))
          .required(
              "end_time",
              TIME,
              "The time just after its last sample",
              row -> row.timeOf(row.value().endSample()))
          .required(
              "channel",
              INT,
              "The channel's place in all lists by channel, from 1",
              row -> row.value().channel() + 1)
          .required("channel_name", TEXT, "Its name", row -> row.channelName(row.value().channel()))
          .optional(
              "rms",
              FLOATS,
              "The filtered signal's RMS in equal parts of about 25 ms, in the stream's unit; null for a part that lacks a sample",
              row -> row.value().rms())
          .table(
              "envelopes",
              Source.DERIVED_BY_RECIPE,
              Partitioning.SUBJECT_AND_DAY,
              "One row for each EMG channel and 10 s of a recording");

  private ContractionTables() {}

  private static Instant onset(StreamResult<Contraction> row) {
    return row.timeOf(row.value().onsetSample());
  }

  private static Instant offset(StreamResult<Contraction> row) {
    return row.timeOf(row.value().offsetSample());
  }
}
