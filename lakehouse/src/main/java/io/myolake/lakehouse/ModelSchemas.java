package io.myolake.lakehouse;

import static io.myolake.lakehouse.Fieldset.BOOLEAN;
import static io.myolake.lakehouse.Fieldset.BYTES;
import static io.myolake.lakehouse.Fieldset.DOUBLE;
import static io.myolake.lakehouse.Fieldset.FLOAT;
import static io.myolake.lakehouse.Fieldset.INT;
import static io.myolake.lakehouse.Fieldset.LONG;
import static io.myolake.lakehouse.Fieldset.TEXT;
import static io.myolake.lakehouse.Fieldset.TIME;
import static io.myolake.lakehouse.Fieldset.listOf;
import static io.myolake.lakehouse.Fieldset.mapTo;
import static io.myolake.lakehouse.Fieldset.textMap;

import org.apache.iceberg.Schema;

/** The columns of the tables of models and their predictions. */
final class ModelSchemas {
  private ModelSchemas() {}

  private static Fieldset ofOwner() {
    return new Fieldset()
        .required("study", TEXT, "The study")
        .optional("subject", TEXT, "Whose personal model it is; null for a pooled one");
  }

  static Schema models() {
    return ofOwner()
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
        .required("settings", textMap(), "Its other settings, by the names of their flags")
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
        .schema();
  }

  static Schema modelFiles() {
    return ofOwner()
        .required("model", TEXT, "The model's id")
        .required("parameters", BYTES, "All that it needs to predict, with its version first")
        .schema();
  }

  static Schema evaluations() {
    return new Fieldset()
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
        .optional("corrected", DOUBLE, "The score with corrected features")
        .schema();
  }

  static Schema promotions() {
    return ofOwner()
        .required("name", TEXT, "The name of the model")
        .required("number", INT, "From 1, for each name and subject; the highest is in force")
        .required("time", TIME, "When it was made")
        .required("action", TEXT, "promote or rollback")
        .optional("model", TEXT, "The id of the model that predicts from then on; null for none")
        .required("reason", TEXT, "Why")
        .schema();
  }

  static Schema predictions() {
    return Schemas.ofStream()
        .required("first_sample", LONG, "That of the window")
        .required("start_time", TIME, "The time of that sample")
        .required("end_time", TIME, "The time just after the window's last sample")
        .required("name", TEXT, "The name of the model")
        .required("model", TEXT, "Its id")
        .optional(
            "class", TEXT, "The class after rejection and the majority vote; null if there is none")
        .optional("raw_class", TEXT, "The class of this window alone")
        .optional(
            "values", mapTo(FLOAT), "From each target to its value; null if the window is rejected")
        .required(
            "confidence",
            FLOAT,
            "Of this window alone, from 0 to 1; 0 if it lacks a feature's value")
        .required(
            "rejected",
            BOOLEAN,
            "Whether the window lacks a value, or its confidence is below the model's threshold")
        .optional("label", TEXT, "The label that the window was recorded with")
        .schema();
  }
}
