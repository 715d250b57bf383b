package io.myolake.lakehouse.internal.schema;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.DOUBLE;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.listOf;
import static io.myolake.engine.internal.batch.ColumnType.mapTo;

import io.myolake.engine.internal.batch.Columns;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.engine.internal.table.SharedColumns;
import java.util.List;

/** The tables of what study files say, and of who may write for whom. */
final class PlanTables {
  private static final TableSpec<Void> STUDIES =
      new Columns<Void>()
          .required("study", TEXT, "The study")
          .optional("time_zone", TEXT, "That of subjects who have none of their own")
          .optional("wear_hours", DOUBLE, "How long a band is expected to be worn each day")
          .required(
              "visit_days",
              mapTo(LONG),
              "From each planned visit to its day, where that of enrolment is 0")
          .required(
              "visit_tolerances",
              mapTo(LONG),
              "From each planned visit to the days that it may be early or late")
          .required(
              "recipes",
              mapTo(TEXT),
              "From the name of each further recipe that is kept current to its id")
          .optional(
              "reference_label",
              TEXT,
              "The label of the contraction to which amplitudes are normalised; null for mvc")
          .optional(
              "valid_hours",
              DOUBLE,
              "The wear from 08:00 to 22:00 that makes a day valid; null for 10")
          .optional("valid_days", LONG, "The valid days that make a visit valid; null for 3")
          .optional(
              "pairs",
              mapTo(listOf(TEXT)),
              "From the name of each pair for co-contraction to its two muscles or channels")
          .optional(
              "queries",
              mapTo(TEXT),
              "From the name of each of the study's own outcomes to its SQL")
          .optional("query_units", mapTo(TEXT), "From that name to its unit")
          .table(
              "studies",
              Source.ORIGINAL,
              Partitioning.NONE,
              "One row for each study that has a study file");

  private static final TableSpec<Void> STUDY_SUBJECTS =
      SharedColumns.<Void>ofSubject()
          .optional("group_name", TEXT, "Their group")
          .optional("time_zone", TEXT, "Their time zone, if it is not the study's")
          .optional(
              "enrolled", TEXT, "The date of their day 0; null for that of their first recording")
          .required("finished", BOOLEAN, "Whether no more is expected of them")
          .optional("wear_hours", DOUBLE, "Their expected wear, if it is not the study's")
          .table(
              "study_subjects",
              Source.ORIGINAL,
              Partitioning.NONE,
              "One row for each subject whom a study file names");

  private static final TableSpec<Void> BINDINGS =
      SharedColumns.<Void>ofSubject()
          .required("agent", TEXT, "The agent that has been enrolled for them")
          .required("key_id", TEXT, "Tells the key that it signs with from others. It is no secret")
          .required(
              "bound_time",
              TIME,
              "When it was enrolled. From their first, a subject's frames must be signed")
          .optional("revoked_time", TIME, "From when the key is refused")
          .table(
              "bindings",
              Source.ORIGINAL,
              Partitioning.NONE,
              "One row for each subject to whom a credential is bound");

  static final List<TableSpec<?>> ALL = List.of(STUDIES, STUDY_SUBJECTS, BINDINGS);

  private PlanTables() {}
}
