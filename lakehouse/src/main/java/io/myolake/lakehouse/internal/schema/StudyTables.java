package io.myolake.lakehouse.internal.schema;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.BYTES;
import static io.myolake.engine.internal.batch.ColumnType.DOUBLE;
import static io.myolake.engine.internal.batch.ColumnType.INT;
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

/** The tables of recipes, annotations, datasets, reprocessing, withdrawal and repair. */
final class StudyTables {
  private static final TableSpec<Void> RECIPES =
      new Columns<Void>()
          .required("recipe", TEXT, "The recipe's id: a hash of its settings")
          .required("settings", TEXT, "Every setting, as JSON, which --recipe also reads")
          .table("recipes", Source.ORIGINAL, Partitioning.NONE, "One row for each recipe");

  private static final TableSpec<Void> HANDOVERS =
      SharedColumns.<Void>ofSubject()
          .optional("device", TEXT, "The kind of device")
          .optional("placement", TEXT, "Where it was worn")
          .required("state", BYTES, "What correction has learned, with its version first")
          .table(
              "handovers",
              Source.ORIGINAL,
              Partitioning.SUBJECT,
              "One row for each subject and device whose correction the live job takes over from reprocessing");

  private static final TableSpec<Void> ANNOTATIONS =
      SharedColumns.<Void>ofSubject()
          .optional("session", TEXT, "The session; null for a fact, unless that is the session's")
          .optional("recording", TEXT, "The recording; null for a fact")
          .required("kind", TEXT, "label, position, target or fact")
          .required("name", TEXT, "The name of a target or fact; else the kind")
          .optional("start_time", TIME, "When it begins to hold; null for a fact that always has")
          .optional("end_time", TIME, "When a label or position ends")
          .optional("text", TEXT, "The value, unless it is a target")
          .optional("number", DOUBLE, "The value, if it is a number")
          .required("source", TEXT, "The name of the file that it came from")
          .required("line", LONG, "Its line there")
          .required("content", TEXT, "A digest of that file")
          .required(
              "loaded_time", TIME, "When it was loaded; of two that disagree, the later counts")
          .optional("visit", TEXT, "The visit, if it is a fact of one")
          .table(
              "annotations",
              Source.ORIGINAL,
              Partitioning.SUBJECT,
              "One row for each label, position, target value or fact that was loaded after the recording");

  private static final TableSpec<Void> DATASETS =
      new Columns<Void>()
          .required("dataset", TEXT, "Its name")
          .required("created_time", TIME, "When it was made")
          .required("study", TEXT, "The study")
          .required("recipe", TEXT, "The id of the recipe")
          .required("stream", TEXT, "The stream")
          .required("features", listOf(TEXT), "The features")
          .required("corrected", BOOLEAN, "Whether it gives their corrected values")
          .optional("condition", TEXT, "The SQL that its windows had to meet")
          .required(
              "min_quality", DOUBLE, "The least share of a window's channels that had to be sound")
          .required("dropped_flags", listOf(TEXT), "Windows with one of these flags were left out")
          .required("labelled", BOOLEAN, "Whether windows without a label were left out")
          .required("targets", listOf(TEXT), "The continuous targets that each window has")
          .required("facts", listOf(TEXT), "The facts that some of its windows have")
          .required("channels", listOf(TEXT), "The names of the channels")
          .required("widths", listOf(INT), "How many values each feature has")
          .required("paired", listOf(TEXT), "The features whose values belong to pairs of channels")
          .required("split", TEXT, "How its windows were divided, in words")
          .required(
              "subjects",
              INT,
              "How many it had when it was made; withdrawal lowers the number in dataset_windows")
          .required(
              "left_out",
              mapTo(LONG),
              "From a reason to the windows that met the condition and were left out for it")
          .required(
              "snapshots",
              mapTo(LONG),
              "From a table to its snapshot then, which the tag dataset-NAME keeps")
          .required("software", TEXT, "The version of Myolake")
          .optional(
              "method_version",
              INT,
              "The oldest version of correction's method among its windows; null for 1")
          .optional(
              "seen_test_windows",
              LONG,
              "Its corrected test windows whose labels correction was given; null if they were not counted")
          .table("datasets", Source.ORIGINAL, Partitioning.NONE, "One row for each dataset");

  private static final TableSpec<Void> DATASET_WINDOWS =
      SharedColumns.<Void>ofRecording(row -> null)
          .required("dataset", TEXT, "The dataset")
          .required("first_sample", LONG, "That of the window")
          .required("samples", INT, "Its length")
          .required("start_time", TIME, "The time of first_sample")
          .required(
              "split",
              TEXT,
              "train or test; or overlap, for one that shares samples with a test window and is in neither set")
          .required("session_number", INT, "Its session's place among the subject's, from 1")
          .optional("label", TEXT, "Its label, annotated or recorded")
          .optional("position", TEXT, "Its position, likewise")
          .required(
              "repetition", INT, "Which run of this label in the session it belongs to, from 1")
          .required("targets", mapTo(DOUBLE), "The dataset's targets")
          .required("facts", mapTo(TEXT), "The subject's facts as they were known then")
          .table(
              "dataset_windows",
              Source.ORIGINAL,
              Partitioning.SUBJECT_AND_DATASET,
              "One row for each window of a dataset");

  private static final TableSpec<Void> EXPORTS =
      new Columns<Void>()
          .required("dataset", TEXT, "The dataset")
          .required("exported_time", TIME, "When it was written")
          .required(
              "format", TEXT, "In which format; svm for a model that was trained on the dataset")
          .required("path", TEXT, "To which folder")
          .required("study", TEXT, "The study")
          .required("subjects", listOf(TEXT), "Whose data it holds")
          .table(
              "exports",
              Source.ORIGINAL,
              Partitioning.NONE,
              "One row for each export of a dataset or model");

  private static final TableSpec<Void> WITHDRAWALS =
      SharedColumns.<Void>ofSubject()
          .required("requested_time", TIME, "When the withdrawal began; later frames are refused")
          .optional("finished_time", TIME, "When all was removed; null if it was interrupted")
          .required(
              "removed_rows", mapTo(LONG), "From a table to the rows that it had of the subject")
          .required("datasets", listOf(TEXT), "The datasets that lost the subject")
          .required("unreached", listOf(TEXT), "What may still hold the subject's data")
          .table(
              "withdrawals",
              Source.ORIGINAL,
              Partitioning.NONE,
              "One row for each subject who has been withdrawn: the receipt");

  private static final TableSpec<Void> LOSSES =
      new Columns<Void>()
          .optional("study", TEXT, "The study; null if the rows were nobody's own")
          .optional("subject", TEXT, "The subject, likewise")
          .optional("session", TEXT, "The session, if the rows were a recording's")
          .optional("recording", TEXT, "The recording, likewise")
          .required("table_name", TEXT, "The table that had them")
          .optional("recipe", TEXT, "The id of their recipe, if they can be derived again")
          .optional(
              "first_sequence", LONG, "The number of the first lost frame; null for another table")
          .optional(
              "last_sequence",
              LONG,
              "That of the last; null too if they reach to the recording's end")
          .required("file", TEXT, "The name of the damaged file")
          .required("file_rows", LONG, "How many rows it had, of all its recordings")
          .required("found_time", TIME, "When repair set it aside")
          .table(
              "losses",
              Source.ORIGINAL,
              Partitioning.SUBJECT,
              "One row for each run of frames, or set of other rows, that went with a damaged file and is not back");

  private static final TableSpec<Void> TEMPLATES =
      new Columns<Void>()
          .required("template", TEXT, "Its name")
          .required("version", INT, "From 1, for each name")
          .required("created_time", TIME, "When it was made")
          .required("study", TEXT, "The study whose subjects went into it")
          .required("stream", TEXT, "Their stream")
          .required("recipe", TEXT, "The id of the recipe whose features it has")
          .required("labels", listOf(TEXT), "Those of its gestures")
          .required("subjects", INT, "How many went into it")
          .required(
              "gestures",
              TEXT,
              "Their means over the subjects, in Base64 and with the format's version first")
          .table(
              "templates",
              Source.ORIGINAL,
              Partitioning.NONE,
              "One row for each version of a template");

  private static final TableSpec<Void> TEMPLATE_SUBJECTS =
      SharedColumns.<Void>ofSubject()
          .required("template", TEXT, "The template's name")
          .required("version", INT, "Its version")
          .required("session", TEXT, "The reference session that went into it")
          .table(
              "template_subjects",
              Source.ORIGINAL,
              Partitioning.SUBJECT,
              "One row for each subject who went into a template");

  static final List<TableSpec<?>> ALL =
      List.of(
          HANDOVERS,
          ANNOTATIONS,
          DATASETS,
          DATASET_WINDOWS,
          EXPORTS,
          WITHDRAWALS,
          LOSSES,
          RECIPES,
          TEMPLATES,
          TEMPLATE_SUBJECTS);

  private StudyTables() {}
}
