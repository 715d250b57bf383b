package io.myolake.lakehouse.internal.schema;

import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.mapTo;

import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.engine.internal.table.SharedColumns;
import java.util.List;

/** The tables of what has been done to stored recordings. */
final class MendingTables {
  private static final TableSpec<Void> AMENDMENTS =
      SharedColumns.<Void>ofRecording(row -> null)
          .required("amended_time", TIME, "When it was changed")
          .required("user_name", TEXT, "By whom, as their computer names them")
          .required("action", TEXT, "replace, remove, exclude, include, set or end")
          .required("before", mapTo(TEXT), "The facts that changed, as they were")
          .required("after", mapTo(TEXT), "The same as they became. An empty text is none")
          .optional("reason", TEXT, "Why")
          .table(
              "amendments",
              Source.ORIGINAL,
              Partitioning.SUBJECT,
              "One row for each change to a recording, under the names that it had afterwards");

  private static final TableSpec<Void> MENDED_NAMES =
      SharedColumns.<Void>ofRecording(row -> null)
          .required(
              "state",
              TEXT,
              "stored: frames that still come are only stored. retired or removed: they are refused, with their bytes kept or not")
          .optional("series", LONG, "The numbering of the frames that are refused; null for any")
          .optional(
              "mending",
              TEXT,
              "The id of a change that is under way, or was interrupted; else null")
          .table(
              "mended_names",
              Source.ORIGINAL,
              Partitioning.SUBJECT,
              "One row for each thing that the live job must know of an edited recording's name");

  static final List<TableSpec<?>> ALL = List.of(AMENDMENTS, MENDED_NAMES);

  private MendingTables() {}
}
