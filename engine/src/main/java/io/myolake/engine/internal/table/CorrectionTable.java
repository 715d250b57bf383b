package io.myolake.engine.internal.table;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.FLOAT;
import static io.myolake.engine.internal.batch.ColumnType.INT;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.listOf;
import static io.myolake.engine.internal.batch.ColumnType.mapTo;
import static io.myolake.engine.internal.batch.ColumnType.struct;

import io.myolake.engine.internal.batch.Columns;
import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.signal.correction.Correction;
import io.myolake.signal.correction.Corrector;
import io.myolake.signal.correction.Position;
import io.myolake.signal.feature.Feature;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What correction has done, and why. */
public final class CorrectionTable {
  private static final Columns<Correction.Evidence> EVIDENCE =
      new Columns<Correction.Evidence>()
          .required(
              "seconds",
              FLOAT,
              "Of steady activity in this position; older activity counts less",
              Correction.Evidence::seconds)
          .required(
              "labelled_seconds",
              FLOAT,
              "The part of it whose labels name gestures of the reference",
              Correction.Evidence::labelledSeconds)
          .required(
              "gestures",
              INT,
              "How many that activity seems to show, besides rest",
              Correction.Evidence::gestures)
          .required(
              "slips",
              INT,
              "How often the ring has been found to move in this session",
              Correction.Evidence::slips)
          .required(
              "carried_over",
              BOOLEAN,
              "Whether the position was known beforehand",
              Correction.Evidence::carriedOver)
          .optional(
              "margin",
              FLOAT,
              "By how much the rotation beats any that is over 60 degrees away, as twice a log-likelihood",
              Correction.Evidence::margin)
          .optional(
              "coverage",
              FLOAT,
              "The share of the differences between the reference's gestures that is reproduced",
              Correction.Evidence::coverage)
          .optional(
              "distance_before",
              FLOAT,
              "Of the activity from its gestures, in standard deviations",
              Correction.Evidence::distanceBefore)
          .optional(
              "distance_after",
              FLOAT,
              "The same after correction",
              Correction.Evidence::distanceAfter);

  private static final Columns<Correction.Parameters> MAP =
      new Columns<Correction.Parameters>()
          .required(
              "logarithms",
              listOf(TEXT),
              "The features that are transformed as logarithms",
              map -> SharedColumns.names(map.logarithms()))
          .required(
              "smoothing",
              mapTo(listOf(FLOAT)),
              "For some features, a matrix of channels by channels, row after row",
              map -> byName(map.smoothing()))
          .required(
              "offsets",
              mapTo(listOf(FLOAT)),
              "For each feature, by channel",
              map -> byName(map.offsets()))
          .required(
              "weights",
              mapTo(listOf(FLOAT)),
              "For the features that the map reads: its rank times by channel",
              map -> byName(map.weights()))
          .required(
              "loadings",
              mapTo(listOf(FLOAT)),
              "For each feature: the map's rank times by channel",
              map -> byName(map.loadings()));

  private static final Columns<Correction.Parameters> TRANSFORM =
      new Columns<Correction.Parameters>()
          .optional(
              "rotation_degrees",
              FLOAT,
              "By how much the muscles have moved toward higher channel numbers; null unless the layout is ring",
              Correction.Parameters::rotation)
          .optional(
              "mirrored",
              BOOLEAN,
              "Whether the ring's channels run the other way round",
              own -> Double.isNaN(own.rotation()) ? null : own.mirrored())
          .optional(
              "gains",
              listOf(FLOAT),
              "The factor on the mean gesture's amplitude, by the reference's channels; map includes it",
              Correction.Parameters::gains)
          .optional("map", struct(MAP), "The transform that follows the rotation", own -> own);

  private static final Columns<StreamResult<Correction>> CORRECTION =
      SharedColumns.<Correction>ofRecipe()
          .required(
              "correction",
              TEXT,
              "The id by which rows of features name it",
              row -> row.value().id())
          .optional(
              "reference_session",
              TEXT,
              "The session toward which it corrects",
              row -> row.value().reference())
          .required(
              "first_sample",
              LONG,
              "That of the first window that gets it",
              row -> row.value().firstSample())
          .optional(
              "end_sample",
              LONG,
              "No window that begins here or later gets it; null for the end of the recording",
              row -> row.value().endSample() == Long.MAX_VALUE ? null : row.value().endSample())
          .required(
              "start_time",
              TIME,
              "The time of first_sample",
              row -> row.timeOf(row.value().firstSample()))
          .required(
              "method",
              TEXT,
              "label-free, calibrated, or none",
              row -> row.value().method().toString())
          .optional(
              "reason",
              TEXT,
              "Why the method is none: a fixed word, a colon and a sentence",
              row -> row.value().reason())
          .with(
              new Columns<Position>()
                  .optional(
                      "position",
                      TEXT,
                      "The named position that it is for; null if it is for a pose, or for any position",
                      Position::name)
                  .with(SharedColumns.pose(), Position::pose),
              row -> row.value().position())
          .with(TRANSFORM, row -> row.value().parameters())
          .required(
              "evidence", struct(EVIDENCE), "What it rests on", row -> row.value().evidence());

  /** A correction, and what else its corrector says of it. */
  public record Row(StreamResult<Correction> correction, Corrector.Details details) {}

  public static final TableSpec<Row> TABLE =
      new Columns<Row>()
          .with(CORRECTION, Row::correction)
          .optional(
              "confidence",
              FLOAT,
              "From 0 to 1: the higher, the more a model is expected to gain by it; null if the method is none",
              row -> row.details.confidence())
          .optional(
              "labels",
              TEXT,
              "Which labels it may use outside the reference, as correction-labels says. Null for all, under method version 1",
              row -> row.details.labels())
          .optional(
              "template",
              TEXT,
              "The template toward which it corrects, as NAME@VERSION; null for the subject's own reference",
              row -> row.details.template())
          .optional(
              "method_version",
              INT,
              "The version of correction's method; null for 1",
              row -> Correction.METHOD_VERSION)
          .table(
              "corrections",
              Source.DERIVED_BY_RECIPE,
              Partitioning.SUBJECT_AND_DAY,
              "One row for each transform of some windows' features, or reason to leave them as they are")
          .holding(row -> bytes(row.correction.value().parameters()));

  private CorrectionTable() {}

  private static Map<String, float[]> byName(Map<Feature, float[]> byFeature) {
    Map<String, float[]> byName = new TreeMap<>();
    byFeature.forEach((feature, values) -> byName.put(feature.toString(), values));
    return byName;
  }

  private static long bytes(Correction.@Nullable Parameters own) {
    return own == null
        ? 0
        : Stream.of(own.smoothing(), own.offsets(), own.weights(), own.loadings())
            .flatMap(matrices -> matrices.values().stream())
            .mapToLong(values -> (long) Float.BYTES * values.length)
            .sum();
  }
}
