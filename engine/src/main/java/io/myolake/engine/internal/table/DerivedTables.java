package io.myolake.engine.internal.table;

import io.myolake.engine.internal.batch.TableSpec;
import java.util.List;
import java.util.stream.Stream;

/** All tables that the engine writes, and the steps that run beside the windows. */
public final class DerivedTables {
  public static final List<Step.Declaration> STEPS =
      List.of(GaitStep.DECLARATION, TrackStep.DECLARATION, TremorStep.DECLARATION);

  public static final List<TableSpec<?>> ALL =
      Stream.<TableSpec<?>>concat(
              Stream.of(
                  RecordingTables.RECORDINGS,
                  RecordingTables.STREAMS,
                  RecordingTables.TOTALS,
                  RecordingTables.LATE_FRAMES,
                  RejectTable.TABLE,
                  FeatureTable.TABLE,
                  CorrectionTable.TABLE,
                  PredictionTable.TABLE,
                  QualityTable.TABLE,
                  GapTable.TABLE,
                  ContractionTables.CONTRACTIONS,
                  ContractionTables.ENVELOPES),
              STEPS.stream().flatMap(step -> step.tables().stream()))
          .toList();

  private DerivedTables() {}
}
