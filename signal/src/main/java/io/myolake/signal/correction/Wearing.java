package io.myolake.signal.correction;

import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A session's claim to be its subject's reference.
 *
 * @param start that of one of its recordings; null if unknown
 * @param named whether the user named it as the reference
 */
public record Wearing(String session, @Nullable Instant start, boolean named) {
  /**
   * The reference once a recording with another claim has come: a named session, else the earliest.
   */
  public Wearing after(Wearing next) {
    boolean earlier = start != null && next.start != null && next.start.isBefore(start);
    if (next.session.equals(session)) {
      return new Wearing(
          session, earlier || start == null ? next.start : start, named || next.named);
    }
    return next.named || (earlier && !named) ? next : this;
  }

  void write(DataOutput out) throws IOException {
    out.writeUTF(session);
    Stored.writeText(out, start == null ? null : start.toString());
    out.writeBoolean(named);
  }

  static Wearing read(DataInput in) throws IOException {
    return read(in.readUTF(), in);
  }

  /** The rest of one whose session has been read. */
  static Wearing read(String session, DataInput in) throws IOException {
    return new Wearing(
        session, Stored.readOptional(in, from -> Instant.parse(from.readUTF())), in.readBoolean());
  }
}
