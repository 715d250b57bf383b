package io.myolake.signal.correction;

import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What a fit does in one position: a transform, or none and the reason. */
record Rule(
    @Nullable Position position,
    Correction.Method method,
    @Nullable String reason,
    Correction.Evidence evidence,
    @Nullable Transform transform) {
  static Rule unchanged(@Nullable Position position, String reason, Correction.Evidence evidence) {
    return new Rule(position, Correction.Method.NONE, reason, evidence, null);
  }

  void write(DataOutput out) throws IOException {
    Stored.writeOptional(out, position, Position::write);
    out.writeUTF(method.name());
    Stored.writeText(out, reason);
    evidence.write(out);
    Stored.writeOptional(out, transform, Transform::write);
  }

  static Rule read(DataInput in) throws IOException {
    return new Rule(
        Stored.readOptional(in, Position::read),
        Correction.Method.valueOf(in.readUTF()),
        Stored.readText(in),
        Correction.Evidence.read(in),
        Stored.readOptional(in, Transform::read));
  }
}
