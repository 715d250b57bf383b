package io.myolake.lakehouse.internal.schema;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.DATE;
import static io.myolake.engine.internal.batch.ColumnType.DOUBLE;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.listOf;

import io.myolake.engine.internal.batch.Columns;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.engine.internal.table.SharedColumns;
import java.util.List;

/**
 * The tables of outcomes. All subjects share their files, since they are small and are read whole.
 */
final class OutcomeTables {
  private static final TableSpec<Void> OUTCOMES =
      ofPeriod()
          .required("value", DOUBLE, "Its value. An outcome that lacks its input has no row")
          .optional("unit", TEXT, "That of the value")
          .optional("muscle", TEXT, "The muscle, if it is of one that is known")
          .optional("side", TEXT, "left or right, if it is of one side that is known")
          .optional(
              "detail",
              TEXT,
              "What else tells it from others of its name: a channel, a pair, a stream, or a model and its class")
          .optional("data_minutes", DOUBLE, "How much data it rests on")
          .required("valid", BOOLEAN, "Whether the period has the wear that the study asks for")
          .table(
              "outcomes",
              Source.ORIGINAL,
              Partitioning.NONE,
              "One row for each subject, day or visit, and outcome");

  private static final TableSpec<Void> MISSING =
      ofPeriod()
          .required("reason", TEXT, "Why it is absent")
          .table(
              "missing_outcomes",
              Source.ORIGINAL,
              Partitioning.NONE,
              "One row for each outcome that a subject's day or visit lacks");

  private static final TableSpec<Void> PARTS =
      SharedColumns.<Void>ofSubject()
          .optional("session", TEXT, "The session; null in the row of the subject's plan")
          .optional("recording", TEXT, "The recording; null likewise")
          .optional("day", DATE, "The local day; null if the recording's start is not known")
          .required("kind", TEXT, "What it sums up")
          .optional(
              "source",
              TEXT,
              "The sensor or model that it is of, or a digest of what it was made from")
          .optional("muscle", TEXT, "As in outcomes")
          .optional("side", TEXT, "As in outcomes")
          .optional("detail", TEXT, "As in outcomes")
          .optional("unit", TEXT, "That of the signal")
          .optional("x", listOf(DOUBLE), "Values, or the starts of spans")
          .optional("w", listOf(DOUBLE), "The seconds that each stands for")
          .table(
              "outcome_parts",
              Source.ORIGINAL,
              Partitioning.NONE,
              "Sums for each recording and day, from which outcomes are kept current. Its rows are for Myolake alone, and may change with any release");

  private static final TableSpec<Void> WEAR =
      SharedColumns.<Void>ofSubject()
          .required("session", TEXT, "The session")
          .required("recording", TEXT, "The recording")
          .optional("stream", TEXT, "The stream; null if the recording has no minute of quality")
          .optional("day", DATE, "The local day; null if the recording has no date")
          .optional("last_minute", LONG, "The first sample of the last minute that is counted")
          .optional("since", DOUBLE, "When its data begins, in seconds since 1970")
          .optional("until", DOUBLE, "When it ends")
          .optional("worn_until", DOUBLE, "When it was last worn")
          .optional("recorded_s", DOUBLE, "The seconds recorded")
          .optional("worn_s", DOUBLE, "Those in which it was worn")
          .optional("sound_s", DOUBLE, "Those again, less the channels' share with a fault")
          .optional("recent", listOf(DOUBLE), "The starts of its last ten worn minutes")
          .optional("faults", listOf(TEXT), "The channels with a fault in each, and its kind")
          .optional(
              "channels",
              listOf(TEXT),
              "The names of the stream's channels, if any has such a fault")
          .required("ended", BOOLEAN, "Whether the recording had ended")
          .table(
              "wear_parts",
              Source.ORIGINAL,
              Partitioning.NONE,
              "Wear and faults of each stream and day, for the dashboard. Its rows are for Myolake alone, and may change with any release");

  static final List<TableSpec<?>> ALL = List.of(OUTCOMES, MISSING, PARTS, WEAR);

  private OutcomeTables() {}

  private static Columns<Void> ofPeriod() {
    return SharedColumns.<Void>ofSubject()
        .required("period", TEXT, "day or visit")
        .optional("day", DATE, "The subject's local date; null for a visit")
        .optional("visit", TEXT, "The visit; null for a day")
        .required("outcome", TEXT, "Its name, such as wear_minutes");
  }
}
