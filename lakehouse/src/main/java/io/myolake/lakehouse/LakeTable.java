package io.myolake.lakehouse;

import java.util.List;
import java.util.Locale;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;

/**
 * The tables. The live job commits in this order, so a recording's row in {@link #TOTALS} shows
 * that all its other rows are there.
 */
public enum LakeTable {
  RECIPES("One row for each recipe"),
  RECORDINGS("One row for each recording"),
  STREAMS("One row for each stream of a recording"),
  FRAMES("One row for each frame: the samples as they were sent, from which all else derives"),
  REJECTS("One row for each thing that could not be read"),
  LATE_FRAMES(
      "One row for each frame that came after its turn, until its recording is reprocessed"),
  CORRECTIONS(
      "One row for each transform of some windows' features, or reason to leave them as they are"),
  FEATURES("One row for each window of a stream"),
  QUALITY("One row for each channel and minute of a recording"),
  GAPS("One row for each run of missing samples, once it has ended"),
  CONTRACTIONS("One row for each contraction that an EMG stream shows"),
  ENVELOPES("One row for each EMG channel and 10 s of a recording"),
  STRIDES("One row for each stride of a foot, from heel strike to heel strike"),
  BOUTS(
      "One row for each walking bout that a pair of insoles or an accelerometer shows, and for each span without strides"),
  CLIMBS("One row for each change of height that a stream of air pressure shows"),
  TRACKS("One row for each packet of a beacon whose phases fit a position"),
  PREDICTIONS("One row for each window and each model that was promoted when it arrived"),
  TOTALS("One row for each stream of a recording that has been processed to its end"),
  HANDOVERS(
      "One row for each subject and device whose correction the live job takes over from reprocessing"),
  ANNOTATIONS(
      "One row for each label, position, target value or fact that was loaded after the recording"),
  DATASET_WINDOWS("One row for each window of a dataset"),
  DATASETS("One row for each dataset"),
  EXPORTS("One row for each export of a dataset or model"),
  MODEL_FILES("One row for each model, with its parameters"),
  EVALUATIONS("One row for each fold of a model's evaluation"),
  MODELS("One row for each version of a model"),
  PROMOTIONS("One row for each time that a model was promoted or rolled back"),
  WITHDRAWALS("One row for each subject who has been withdrawn: the receipt"),
  LOSSES(
      "One row for each run of frames, or set of other rows, that went with a damaged file and is not back");

  private final String description;

  LakeTable(String description) {
    this.description = description;
  }

  /** What a row stands for. */
  public String description() {
    return description;
  }

  /**
   * A column, or a field within one, whose name then has a dot.
   *
   * @param type as Iceberg spells it, without the fields of a struct
   */
  public record Column(String name, String type, String description) {}

  /** The columns that the table has from the start. */
  public List<Column> columns() {
    return Fieldset.describe("", schema().asStruct());
  }

  Schema schema() {
    return switch (this) {
      case RECIPES -> Schemas.recipes();
      case RECORDINGS -> Schemas.recordings();
      case STREAMS -> Schemas.streams();
      case FRAMES -> Schemas.frames();
      case REJECTS -> Schemas.rejects();
      case CORRECTIONS -> Schemas.corrections();
      case FEATURES -> Schemas.features();
      case QUALITY -> FindingSchemas.quality();
      case GAPS -> FindingSchemas.gaps();
      case CONTRACTIONS -> FindingSchemas.contractions();
      case ENVELOPES -> MovementSchemas.envelopes();
      case STRIDES -> MovementSchemas.strides();
      case BOUTS -> MovementSchemas.bouts();
      case CLIMBS -> MovementSchemas.climbs();
      case TRACKS -> MovementSchemas.tracks();
      case TOTALS -> Schemas.totals();
      case LATE_FRAMES -> StudySchemas.lateFrames();
      case HANDOVERS -> StudySchemas.handovers();
      case ANNOTATIONS -> StudySchemas.annotations();
      case DATASET_WINDOWS -> StudySchemas.datasetWindows();
      case DATASETS -> StudySchemas.datasets();
      case EXPORTS -> StudySchemas.exports();
      case WITHDRAWALS -> StudySchemas.withdrawals();
      case LOSSES -> StudySchemas.losses();
      case MODEL_FILES -> ModelSchemas.modelFiles();
      case EVALUATIONS -> ModelSchemas.evaluations();
      case MODELS -> ModelSchemas.models();
      case PROMOTIONS -> ModelSchemas.promotions();
      case PREDICTIONS -> ModelSchemas.predictions();
    };
  }

  /** That of a new table. A subject can then be erased without rewriting another's files. */
  PartitionSpec partitioning(Schema schema) {
    PartitionSpec.Builder spec = PartitionSpec.builderFor(schema);
    return switch (this) {
      case RECIPES, DATASETS, EXPORTS, WITHDRAWALS -> spec.build();
      case DATASET_WINDOWS ->
          spec.identity("study").identity("subject").identity("dataset").build();
      case RECORDINGS,
          STREAMS,
          REJECTS,
          GAPS,
          CONTRACTIONS,
          BOUTS,
          CLIMBS,
          TOTALS,
          LATE_FRAMES,
          HANDOVERS,
          ANNOTATIONS,
          MODEL_FILES,
          EVALUATIONS,
          MODELS,
          PROMOTIONS,
          LOSSES ->
          spec.identity("study").identity("subject").build();
      case FRAMES, CORRECTIONS, FEATURES, QUALITY, ENVELOPES, STRIDES, TRACKS, PREDICTIONS ->
          spec.identity("study").identity("subject").day("start_time").build();
    };
  }

  /** Whether each of its rows belongs to one subject, or to none. */
  public boolean isBySubject() {
    return partitioning(schema()).isPartitioned();
  }

  /** Whether it has a set of rows for each recipe that a recording has been processed with. */
  public boolean isByRecipe() {
    return switch (this) {
      case CORRECTIONS,
          FEATURES,
          QUALITY,
          CONTRACTIONS,
          ENVELOPES,
          STRIDES,
          BOUTS,
          CLIMBS,
          TRACKS ->
          true;
      default -> false;
    };
  }

  /** The table's name. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
