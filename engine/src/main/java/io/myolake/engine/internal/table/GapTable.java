package io.myolake.engine.internal.table;

import static io.myolake.engine.internal.batch.ColumnType.INT;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.listOf;

import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.schemas.Micros;
import io.myolake.signal.quality.Dropout;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The runs of missing samples. */
public final class GapTable {
  /** Streams that are stopped together end less than this apart. */
  private static final double EARLY_SECONDS = 1;

  /** A gap in some channels, from 1, or for null in all. */
  public record Row(
      long firstSample,
      long samples,
      Instant end,
      @Nullable List<Integer> channels,
      String cause) {}

  public static final TableSpec<StreamResult<Row>> TABLE =
      SharedColumns.<Row>ofStream()
          .required(
              "first_sample",
              LONG,
              "The number of the first missing sample in the recording",
              row -> row.value().firstSample)
          .required("samples", LONG, "How many are missing", row -> row.value().samples)
          .required(
              "start_time",
              TIME,
              "The time of the first",
              row -> row.timeOf(row.value().firstSample))
          .required("end_time", TIME, "The time just after the last", row -> row.value().end)
          .optional(
              "channels",
              listOf(INT),
              "The channels whose gap has just this start and end, from 1; null for all",
              row -> row.value().channels)
          .required(
              "cause",
              TEXT,
              "packet-loss if a live link reported a loss; ended-early if the stream stopped over a second before the recording did; else missing, as for samples that are lost or too extreme to process",
              row -> row.value().cause)
          .table(
              "gaps",
              Source.DERIVED,
              Partitioning.SUBJECT,
              "One row for each run of missing samples, once it has ended")
          .holding(
              row -> row.value().channels == null ? 0 : 20L * row.at().stream().channels().size());

  private GapTable() {}

  /** The gap that a dropout is. */
  public static StreamResult<Row> of(StreamContext at, Dropout dropout) {
    return new StreamResult<>(
        at,
        new Row(
            dropout.firstSample(),
            dropout.endSample() - dropout.firstSample(),
            at.clock().timeOf(dropout.endSample()),
            dropout.channels().size() == at.stream().channels().size()
                ? null
                : dropout.channels().stream().map(channel -> channel + 1).toList(),
            dropout.lostPackets() ? "packet-loss" : "missing"));
  }

  /** The gap of a stream that has stopped, before a sample, well before its recording did. */
  public static Optional<StreamResult<Row>> atEnd(
      StreamContext at, long endSample, Instant recordingEnd) {
    double seconds = Micros.secondsBetween(at.clock().timeOf(endSample), recordingEnd);
    long samples = (long) (seconds * at.clock().rate() + 1e-3);
    return seconds > EARLY_SECONDS && samples > 1
        ? Optional.of(
            new StreamResult<>(at, new Row(endSample, samples, recordingEnd, null, "ended-early")))
        : Optional.empty();
  }
}
