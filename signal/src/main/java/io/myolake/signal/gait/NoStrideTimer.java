package io.myolake.signal.gait;

import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The time since a foot's last stride, and why it has had none. */
final class NoStrideTimer {
  /** In seconds. A stream without any stride gets its row however short it is. */
  private static final double SHORTEST = 10;

  private @Nullable Moment start;
  private boolean walked;

  /** The seconds that have had samples, and those in which the force has kept one value. */
  private double seen;

  private double flat;

  void begin(Moment first) {
    start = start == null ? first : start;
  }

  void see(ForceSegment stretch) {
    seen += ForceSegment.SECONDS;
    flat += stretch.range == 0 ? ForceSegment.SECONDS : 0;
  }

  /** Ends with a stride, after which the next begins. */
  Optional<Bout> end(Stride stride) {
    walked = true;
    Optional<Bout> bout = end(stride.foot(), stride.start());
    start = stride.end();
    return bout;
  }

  Optional<Bout> end(Foot foot, Moment end) {
    Moment first = start == null ? end : start;
    double length = end.secondsSince(first);
    GaitFlag why =
        seen < length / 2 ? GaitFlag.GAP : flat > seen / 2 ? GaitFlag.DEAD_SENSOR : GaitFlag.STILL;
    seen = 0;
    flat = 0;
    return walked && length < SHORTEST
        ? Optional.empty()
        : Optional.of(Bout.of(Bout.Kind.NO_STRIDES, foot, first, end, Set.of(why)));
  }

  void write(DataOutput out) throws IOException {
    Stored.writeOptional(out, start, Moment::write);
    out.writeBoolean(walked);
    out.writeDouble(seen);
    out.writeDouble(flat);
  }

  void read(DataInput in) throws IOException {
    start = Stored.readOptional(in, Moment::read);
    walked = in.readBoolean();
    seen = in.readDouble();
    flat = in.readDouble();
  }
}
