package io.myolake.lakehouse.write;

import static io.myolake.lakehouse.internal.parquet.FloatList.number;

import io.myolake.lakehouse.internal.parquet.FloatList;
import java.util.Map;
import java.util.TreeMap;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.Record;
import org.jspecify.annotations.Nullable;

/** Fills the columns that describe a correction or a pose. */
final class CorrectionColumns {
  private CorrectionColumns() {}

  static void set(Record row, @Nullable ArmPose pose) {
    if (pose != null) {
      row.setField("elevation", number(pose.elevation()));
      row.setField("roll", number(pose.roll()));
      row.setField("height", number(pose.height()));
    }
  }

  /** Gives the number of floats that the row holds. */
  static long set(Record row, CorrectionRow correction) {
    row.setField("stream", correction.stream());
    row.setField("recipe", correction.recipe());
    row.setField("correction", correction.id());
    row.setField("reference_session", correction.reference());
    row.setField("first_sample", correction.firstSample());
    row.setField("end_sample", correction.endSample());
    row.setField("start_time", FrameColumns.time(correction.start()));
    row.setField("method", correction.method());
    row.setField("reason", correction.reason());
    row.setField("position", correction.position());
    set(row, correction.pose());
    set(struct(row, "evidence"), correction.evidence());
    CorrectionRow.Transform transform = correction.transform();
    if (transform == null) {
      return 0;
    }
    boolean ring = !Double.isNaN(transform.rotation());
    row.setField("rotation_degrees", number(transform.rotation()));
    row.setField("mirrored", ring ? transform.mirrored() : null);
    row.setField("gains", transform.gains());
    Record map = struct(row, "map");
    map.setField("logarithms", transform.logarithms());
    return set(map, "smoothing", transform.smoothing())
        + set(map, "offsets", transform.offsets())
        + set(map, "weights", transform.weights())
        + set(map, "loadings", transform.loadings());
  }

  private static void set(Record row, CorrectionRow.Evidence evidence) {
    row.setField("seconds", number(evidence.seconds()));
    row.setField("labelled_seconds", number(evidence.labelledSeconds()));
    row.setField("gestures", evidence.gestures());
    row.setField("slips", evidence.slips());
    row.setField("carried_over", evidence.carriedOver());
    row.setField("margin", number(evidence.margin()));
    row.setField("coverage", number(evidence.coverage()));
    row.setField("distance_before", number(evidence.distanceBefore()));
    row.setField("distance_after", number(evidence.distanceAfter()));
  }

  private static long set(Record row, String column, Map<String, float[]> byFeature) {
    Map<String, FloatList> lists = new TreeMap<>();
    byFeature.forEach((feature, values) -> lists.put(feature, new FloatList(values)));
    row.setField(column, lists);
    return lists.values().stream().mapToLong(FloatList::size).sum();
  }

  private static Record struct(Record row, String column) {
    Record struct = GenericRecord.create(row.struct().fieldType(column).asStructType());
    row.setField(column, struct);
    return struct;
  }
}
