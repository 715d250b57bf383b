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
import java.util.List;

/** The tables of models. */
final class ModelTables {
  private static final TableSpec<Void> MODELS =
      ofOwner()
          .required("model", TEXT, "Its id")
          .required("name", TEXT, "What it is for; the versions of a model share it")
          .required("version", INT, "From 1, for each name and subject")
          .required("created_time", TIME, "When it was trained")
          .required("kind", TEXT, "lda, svm or ridge")
          .required("dataset", TEXT, "What it was trained and scored on")
          .required("recipe", TEXT, "The id of the recipe whose windows it reads")
          .required("stream", TEXT, "The stream")
          .required("corrected", BOOLEAN, "Whether it reads corrected features")
          .required("seed", LONG, "That of all its random choices")
          .required("settings", mapTo(TEXT), "Its other settings, by the names of their flags")
          .required("train_windows", INT, "How many it was trained on")
          .required("test_windows", INT, "How many it was scored on")
          .optional(
              "score",
              DOUBLE,
              "On those: balanced accuracy from 0 to 1, or the mean R² of the targets; null without any")
          .required(
              "scores", mapTo(DOUBLE), "accuracy and recall:CLASS, or r2:TARGET and rmse:TARGET")
          .required("classes", listOf(TEXT), "The classes of confusion")
          .required(
              "confusion",
              listOf(INT),
              "For each true class, the test windows that were given each class")
          .optional("support_vectors", INT, "Those of a support vector machine")
          .optional(
              "method_version",
              INT,
              "The version of correction's method whose values it was trained on; null for 1")
          .optional(
              "labels_withheld",
              BOOLEAN,
              "Whether correction had none of the test labels. Unless it is true, a score on corrected features may be too high")
          .table(
              "models",
              Source.ORIGINAL,
              Partitioning.SUBJECT,
              "One row for each version of a model");

  private static final TableSpec<Void> MODEL_FILES =
      ofOwner()
          .required("model", TEXT, "The model's id")
          .required("parameters", BYTES, "All that it needs to predict, with its version first")
          .table(
              "model_files",
              Source.ORIGINAL,
              Partitioning.SUBJECT,
              "One row for each model, with its parameters");

  private static final TableSpec<Void> EVALUATIONS =
      new Columns<Void>()
          .required("study", TEXT, "The study")
          .optional("subject", TEXT, "Whose windows were scored; null for those of all")
          .required("model", TEXT, "The model whose settings were used")
          .required("across", TEXT, "repetitions, sessions, days, positions, subjects or channels")
          .required(
              "fold",
              TEXT,
              "What was tested; for positions what was trained on, and for channels which were used")
          .required("number", INT, "The fold's place, from 1; for channels, how many")
          .required("windows", INT, "How many were scored")
          .optional("plain", DOUBLE, "The score with plain features")
          .optional(
              "corrected",
              DOUBLE,
              "The score with corrected features, without the tested sessions' labels")
          .optional(
              "calibrated",
              DOUBLE,
              "The same with the labels of their first round, which is not scored")
          .optional(
              "labels_withheld",
              BOOLEAN,
              "Whether correction had none of the scored labels. Unless it is true, corrected may be too high")
          .table(
              "evaluations",
              Source.ORIGINAL,
              Partitioning.SUBJECT,
              "One row for each fold of a model's evaluation");

  private static final TableSpec<Void> PROMOTIONS =
      ofOwner()
          .required("name", TEXT, "The name of the model")
          .required("number", INT, "From 1, for each name and subject; the highest is in force")
          .required("time", TIME, "When it was made")
          .required(
              "action",
              TEXT,
              "promote or rollback; or shadow, which leaves the promoted one as it is")
          .optional("model", TEXT, "The id of the model that predicts from then on; null for none")
          .required("reason", TEXT, "Why")
          .table(
              "promotions",
              Source.ORIGINAL,
              Partitioning.SUBJECT,
              "One row for each time that a model was promoted or rolled back");

  static final List<TableSpec<?>> ALL = List.of(MODELS, MODEL_FILES, EVALUATIONS, PROMOTIONS);

  private ModelTables() {}

  private static Columns<Void> ofOwner() {
    return new Columns<Void>()
        .required("study", TEXT, "The study")
        .optional("subject", TEXT, "Whose personal model it is; null for a pooled one");
  }
}
