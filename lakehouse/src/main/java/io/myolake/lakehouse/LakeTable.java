package io.myolake.lakehouse;

import io.myolake.engine.internal.batch.TableSpec;
import io.myolake.lakehouse.internal.schema.TableSpecs;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;

/**
 * The tables. The live job commits in this order, so a recording's row in {@link #TOTALS} shows
 * that all its other rows are there.
 */
public enum LakeTable {
  RECIPES,
  RECORDINGS,
  STREAMS,
  FRAMES,
  REJECTS,
  LATE_FRAMES,
  CORRECTIONS,
  FEATURES,
  QUALITY,
  GAPS,
  CONTRACTIONS,
  ENVELOPES,
  STRIDES,
  BOUTS,
  CLIMBS,
  TRACKS,
  TREMOR,
  PREDICTIONS,
  TOTALS,
  HANDOVERS,
  ANNOTATIONS,
  DATASET_WINDOWS,
  DATASETS,
  EXPORTS,
  MODEL_FILES,
  EVALUATIONS,
  MODELS,
  PROMOTIONS,
  WITHDRAWALS,
  LOSSES,
  TEMPLATE_SUBJECTS,
  TEMPLATES,
  AMENDMENTS,
  MENDED_NAMES,
  STUDY_SUBJECTS,
  STUDIES,
  BINDINGS,
  OUTCOME_PARTS,
  OUTCOMES,
  MISSING_OUTCOMES,
  MODEL_HEALTH,
  CHANGES,
  BACKUPS,
  EXPIRATIONS,
  WEAR_PARTS;

  /** What a row stands for. */
  public String description() {
    return TableSpecs.of(this).description();
  }

  /**
   * A column, or a field within one, whose name then has a dot.
   *
   * @param type as Iceberg spells it, without the fields of a struct
   */
  public record Column(String name, String type, String description) {}

  /** The columns that the table has from the start. */
  public List<Column> columns() {
    return describe("", TableSpecs.schema(this).asStruct());
  }

  /** The fields of a struct, each followed by those within it. */
  private static List<Column> describe(String prefix, Types.StructType struct) {
    List<Column> columns = new ArrayList<>();
    for (Types.NestedField field : struct.fields()) {
      Type type = field.type();
      columns.add(
          new Column(
              prefix + field.name(),
              type.toString().replaceAll("(?s)struct<.*", type.isListType() ? "struct>" : "struct"),
              field.doc()));
      Type inner = type.isListType() ? type.asListType().elementType() : type;
      if (inner.isStructType()) {
        columns.addAll(describe(prefix + field.name() + ".", inner.asStructType()));
      }
    }
    return columns;
  }

  /** Whether each of its rows belongs to one subject, or to none. */
  public boolean isBySubject() {
    return TableSpecs.of(this).partitioning() != TableSpec.Partitioning.NONE;
  }

  /** Whether it has a set of rows for each recipe that a recording has been processed with. */
  public boolean isByRecipe() {
    return TableSpecs.of(this).source() == TableSpec.Source.DERIVED_BY_RECIPE;
  }

  /** Whether reprocessing makes all its rows again from the frames. */
  public boolean isDerived() {
    return TableSpecs.of(this).source() != TableSpec.Source.ORIGINAL;
  }

  /** The table's name. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
