package io.myolake.lakehouse.internal.schema;

import static io.myolake.engine.internal.batch.ColumnType.DOUBLE;
import static io.myolake.engine.internal.batch.ColumnType.INT;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.mapTo;

import io.myolake.engine.internal.batch.Columns;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.engine.internal.table.SharedColumns;
import java.util.List;

/** The tables by which a study is watched while nobody attends it. */
final class NightlyTables {
  private static final TableSpec<Void> HEALTH =
      SharedColumns.<Void>ofSubject()
          .required("session", TEXT, "The session")
          .required("name", TEXT, "The name of the model")
          .required("model", TEXT, "The id of its version")
          .required("session_time", TIME, "When the session's latest recording began")
          .required(
              "state",
              TEXT,
              "ok, needs-calibration, unmatched if it has no windows that the model can read, or unknown")
          .required("windows", INT, "How many were looked at")
          .optional(
              "estimated_score",
              DOUBLE,
              "The balanced accuracy that it is likely to have, found without labels")
          .optional("test_score", DOUBLE, "That on its own test set")
          .optional(
              "input_shift",
              DOUBLE,
              "How far each class's inputs lie from those of its training windows, in standard deviations")
          .optional("rejected_share", DOUBLE, "The share of the windows that it rejects")
          .required("class_shares", mapTo(DOUBLE), "The share that it gives each class")
          .required("digest", TEXT, "Of what it was made from")
          .table(
              "model_health",
              Source.ORIGINAL,
              Partitioning.SUBJECT,
              "One row for each session and each model that was promoted for it");

  private static final TableSpec<Void> CHANGES =
      SharedColumns.<Void>ofSubject()
          .optional("session", TEXT, "The session; null for a change of the subject")
          .optional(
              "recording", TEXT, "The recording; null for a change of a session or the subject")
          .required("number", LONG, "It rises from row to row, in steps of any size")
          .required("time", TIME, "When the change was noted")
          .required("change", TEXT, "stored, ended, reprocessed, amended, annotated or withdrawn")
          .required("digest", TEXT, "Of the state after it")
          .table(
              "changes",
              Source.ORIGINAL,
              Partitioning.NONE,
              "One row for each thing that has happened to a recording");

  private static final TableSpec<Void> BACKUPS =
      new Columns<Void>()
          .required("place", TEXT, "Its folder, or its address in S3")
          .optional(
              "reached_time",
              TIME,
              "The moment of which it is a copy; null until the first has ended")
          .table(
              "backups",
              Source.ORIGINAL,
              Partitioning.NONE,
              "One row for each place that the home has been backed up to");

  private static final TableSpec<Void> EXPIRATIONS =
      SharedColumns.<Void>ofRecording(row -> null)
          .required("began_time", TIME, "When the recording began")
          .required("ended_time", TIME, "When it ended")
          .required("windows", LONG, "The rows that it had in features")
          .table(
              "expirations",
              Source.DERIVED,
              Partitioning.SUBJECT,
              "One row for each recording whose features and envelopes have expired, until it is reprocessed");

  static final List<TableSpec<?>> ALL = List.of(HEALTH, CHANGES, BACKUPS, EXPIRATIONS);

  private NightlyTables() {}
}
