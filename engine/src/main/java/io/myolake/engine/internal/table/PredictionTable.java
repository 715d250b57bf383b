package io.myolake.engine.internal.table;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.FLOAT;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.mapTo;

import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What promoted models make of windows. */
public final class PredictionTable {
  /**
   * One model's answer.
   *
   * @param voted the class after rejection and the majority vote
   * @param raw the class of this window alone
   * @param values from each target to its value
   */
  public record Row(
      CorrectedWindow window,
      String name,
      String model,
      @Nullable String voted,
      @Nullable String raw,
      @Nullable Map<String, Float> values,
      float confidence,
      boolean rejected,
      boolean shadow) {}

  public static final TableSpec<Row> TABLE =
      SharedColumns.<Row>ofRecording(row -> row.window.at().id())
          .required("stream", TEXT, "The stream's name", row -> row.window.at().stream().name())
          .required(
              "first_sample", LONG, "That of the window", row -> row.window.plain().firstSample())
          .required("start_time", TIME, "The time of that sample", row -> row.window.start())
          .required(
              "end_time",
              TIME,
              "The time just after the window's last sample",
              row -> row.window.end())
          .required("name", TEXT, "The name of the model", Row::name)
          .required("model", TEXT, "Its id", Row::model)
          .optional(
              "class",
              TEXT,
              "The class after rejection and the majority vote; null if there is none",
              Row::voted)
          .optional("raw_class", TEXT, "The class of this window alone", Row::raw)
          .optional(
              "values",
              mapTo(FLOAT),
              "From each target to its value; null if the window is rejected",
              Row::values)
          .required(
              "confidence",
              FLOAT,
              "Of this window alone, from 0 to 1; 0 if it lacks a feature's value",
              Row::confidence)
          .required(
              "rejected",
              BOOLEAN,
              "Whether the window lacks a value, or its confidence is below the model's threshold",
              Row::rejected)
          .optional(
              "label",
              TEXT,
              "The label that the window was recorded with",
              row -> row.window.plain().label())
          .optional(
              "source",
              TEXT,
              "predict if that command has made the row, or shadow if the version was one; else null",
              row -> row.shadow ? "shadow" : null)
          .table(
              "predictions",
              Source.ORIGINAL,
              Partitioning.SUBJECT_AND_DAY,
              "One row for each window and each model that was promoted when it arrived, or that predict was given");

  private PredictionTable() {}
}
