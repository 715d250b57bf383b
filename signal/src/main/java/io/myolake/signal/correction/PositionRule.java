package io.myolake.signal.correction;

import io.myolake.signal.Stored;
import io.myolake.signal.correction.internal.gesture.FeatureTransform;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What a fit does in one position: a transform, or none and the reason. */
record PositionRule(
    @Nullable Position position,
    Correction.Method method,
    @Nullable String reason,
    Correction.Evidence evidence,
    double confidence,
    @Nullable FeatureTransform transform) {
  static PositionRule unchanged(
      @Nullable Position position, String reason, Correction.Evidence evidence) {
    return new PositionRule(position, Correction.Method.NONE, reason, evidence, Double.NaN, null);
  }

  void write(DataOutput out) throws IOException {
    Stored.writeOptional(out, position, Position::write);
    out.writeUTF(method.name());
    Stored.writeText(out, reason);
    evidence.write(out);
    out.writeDouble(confidence);
    Stored.writeOptional(out, transform, FeatureTransform::write);
  }

  static PositionRule read(int version, DataInput in) throws IOException {
    return new PositionRule(
        Stored.readOptional(in, Position::read),
        Correction.Method.valueOf(in.readUTF()),
        Stored.readText(in),
        Correction.Evidence.read(in),
        version < 2 ? Double.NaN : in.readDouble(),
        Stored.readOptional(in, FeatureTransform::read));
  }
}
