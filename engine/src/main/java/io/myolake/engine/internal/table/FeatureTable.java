package io.myolake.engine.internal.table;

import static io.myolake.engine.internal.batch.ColumnType.BOOLEAN;
import static io.myolake.engine.internal.batch.ColumnType.FLOAT;
import static io.myolake.engine.internal.batch.ColumnType.INT;
import static io.myolake.engine.internal.batch.ColumnType.LONG;
import static io.myolake.engine.internal.batch.ColumnType.TEXT;
import static io.myolake.engine.internal.batch.ColumnType.TIME;
import static io.myolake.engine.internal.batch.ColumnType.listOf;
import static io.myolake.engine.internal.batch.ColumnType.mapTo;
import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.engine.internal.batch.TableSpec.Partitioning;
import io.myolake.engine.internal.batch.TableSpec.Source;
import io.myolake.signal.feature.Feature;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** The windows. The two columns of a feature are added when a recipe first names it. */
public final class FeatureTable {
  /** Ends the name of the column that holds a feature after correction. */
  public static final String CORRECTED = "_corrected";

  private static final Map<Feature, String> CORRECTED_NAMES =
      Arrays.stream(Feature.values())
          .collect(Collectors.toMap(feature -> feature, feature -> feature + CORRECTED));

  public static final TableSpec<CorrectedWindow> TABLE =
      SharedColumns.<CorrectedWindow>ofRecording(row -> row.at().id())
          .required("stream", TEXT, "The stream's name", row -> row.at().stream().name())
          .required("recipe", TEXT, "The id of the recipe", row -> row.at().recipe())
          .required(
              "first_sample",
              LONG,
              "The number of the window's first sample in the recording, from 0",
              row -> row.plain().firstSample())
          .required("start_time", TIME, "The time of that sample", CorrectedWindow::start)
          .required("end_time", TIME, "The time just after its last sample", CorrectedWindow::end)
          .optional(
              "label",
              TEXT,
              "The label of most of the window's samples",
              row -> row.plain().label())
          .optional(
              "position",
              TEXT,
              "The limb position of most of the window's samples",
              row -> row.plain().position())
          .required(
              "flags",
              listOf(TEXT),
              "Reasons for care, such as gap, flat or clipping",
              CorrectedWindow::flags)
          .optional(
              "channel_flags",
              mapTo(listOf(INT)),
              "For each flag that concerns channels, those that have it, from 1; null if there is none",
              row -> row.plain().channels().isEmpty() ? null : row.channelFlags())
          .optional(
              "excitation_hz",
              FLOAT,
              "The frequency at which impedance was measured",
              row -> row.plain().excitation())
          .with(SharedColumns.pose(), CorrectedWindow::pose)
          .optional(
              "correction",
              TEXT,
              "The id of its row in corrections; of the one with the largest share, in a blend",
              row -> row.corrected().correction())
          .optional(
              "blend",
              mapTo(FLOAT),
              "Between positions, the share of each correction by its id; else null",
              row -> row.corrected().blend().isEmpty() ? null : row.corrected().blend())
          .optional(
              "label_seen",
              BOOLEAN,
              "Whether correction was given its label. Null in rows of method version 1, which was given all",
              CorrectedWindow::labelSeen)
          .table(
              "features",
              Source.DERIVED_BY_RECIPE,
              Partitioning.SUBJECT_AND_DAY,
              "One row for each window of a stream")
          .withLists(FeatureTable::features)
          .holding(FeatureTable::flagBytes);

  private FeatureTable() {}

  private static void features(CorrectedWindow window, BiConsumer<String, float[]> columns) {
    window
        .plain()
        .values()
        .forEach(
            (feature, values) -> {
              float[] plain = feature.column(values);
              float[] corrected = requireNonNull(window.corrected().values().get(feature));
              columns.accept(feature.toString(), plain);
              columns.accept(
                  requireNonNull(CORRECTED_NAMES.get(feature)),
                  corrected == values ? plain : feature.column(corrected));
            });
  }

  private static long flagBytes(CorrectedWindow window) {
    long bytes = 0;
    for (BitSet channels : window.plain().channels().values()) {
      bytes += 200 + 20L * channels.cardinality();
    }
    return bytes;
  }
}
