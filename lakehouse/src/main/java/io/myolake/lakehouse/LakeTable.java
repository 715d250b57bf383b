package io.myolake.lakehouse;

import java.util.Locale;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;

/**
 * The tables. They are committed in this order, so a recording's row in {@link #TOTALS} shows that
 * all its other rows are there.
 */
public enum LakeTable {
  RECIPES("One row for each recipe"),
  RECORDINGS("One row for each recording"),
  STREAMS("One row for each stream of a recording"),
  FRAMES("One row for each frame: the samples as they were sent, from which all else derives"),
  REJECTS("One row for each thing that could not be read"),
  CORRECTIONS(
      "One row for each transform of some windows' features, or reason to leave them as they are"),
  FEATURES("One row for each window of a stream"),
  TOTALS("One row for each stream of a recording that has been processed to its end");

  private final String description;

  LakeTable(String description) {
    this.description = description;
  }

  String description() {
    return description;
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
      case TOTALS -> Schemas.totals();
    };
  }

  /** No file holds two subjects, so one can be erased without rewriting another's. */
  PartitionSpec partitioning(Schema schema) {
    PartitionSpec.Builder spec = PartitionSpec.builderFor(schema);
    return switch (this) {
      case RECIPES -> spec.build();
      case RECORDINGS, STREAMS, REJECTS, TOTALS ->
          spec.identity("study").identity("subject").build();
      case FRAMES, CORRECTIONS, FEATURES ->
          spec.identity("study").identity("subject").day("start_time").build();
    };
  }

  /** The table's name. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
