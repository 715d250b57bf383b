package io.myolake.signal.gait;

import io.myolake.signal.Doubles;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** A walking bout that is still growing, from the strides of one foot or both. */
@SuppressWarnings("EnumOrdinal") // The order is part of the stored state: add at the end.
final class OpenBout {
  /** A longer time without a stride ends it, in seconds. */
  static final double HALT = 3;

  final String stream;

  private final Moment start;
  private final Set<GaitFlag> flags = EnumSet.noneOf(GaitFlag.class);

  /** The times of all strides, of the regular ones, and of those that are not in a gap either. */
  private final RunningStatistics all = new RunningStatistics();

  private final RunningStatistics regular = new RunningStatistics();
  private final RunningStatistics clean = new RunningStatistics();

  /** Of the clean ones, by foot. */
  private final RunningStatistics[] swings = {new RunningStatistics(), new RunningStatistics()};

  private final RunningStatistics[] steps = {new RunningStatistics(), new RunningStatistics()};

  private Moment end;

  /** A bit for each foot that has had a stride. */
  private int feet;

  OpenBout(String stream, Moment start) {
    this.stream = stream;
    this.start = start;
    end = start;
  }

  Moment end() {
    return end;
  }

  boolean isFull() {
    return end.secondsSince(start) >= Bout.LONGEST;
  }

  void add(Stride stride) {
    end = stride.end();
    feet |= 1 << stride.foot().ordinal();
    all.add(stride.seconds());
    if (stride.flags().contains(GaitFlag.DEAD_SENSOR)) {
      flags.add(GaitFlag.DEAD_SENSOR);
    }
    if (!stride.flags().contains(GaitFlag.IRREGULAR)) {
      regular.add(stride.seconds());
      if (!stride.flags().contains(GaitFlag.GAP)) {
        clean.add(stride.seconds());
        swings[stride.foot().ordinal()].add(stride.swing());
        steps[stride.foot().ordinal()].add(stride.step());
      }
    }
  }

  Bout bout() {
    Foot only = Integer.bitCount(feet) == 1 ? Foot.values()[feet - 1] : null;
    if (only != null) {
      flags.add(GaitFlag.ONE_FOOT);
    }
    if (isFull()) {
      flags.add(GaitFlag.CUT);
    }
    return new Bout(
        Bout.Kind.WALKING,
        only,
        start,
        end,
        all.count(),
        (regular.count() == 0 ? all : regular).mean(),
        clean.variability(),
        swings[0].over(swings[1]),
        steps[0].over(steps[1]),
        flags);
  }

  private List<RunningStatistics> spreads() {
    return List.of(all, regular, clean, swings[0], swings[1], steps[0], steps[1]);
  }

  void write(DataOutput out) throws IOException {
    out.writeUTF(stream);
    start.write(out);
    end.write(out);
    out.writeInt(feet);
    out.writeInt(GaitFlag.pack(flags));
    for (RunningStatistics spread : spreads()) {
      Doubles.write(out, spread.sums);
    }
  }

  static OpenBout read(DataInput in) throws IOException {
    OpenBout walk = new OpenBout(in.readUTF(), Moment.read(in));
    walk.end = Moment.read(in);
    walk.feet = in.readInt();
    walk.flags.addAll(GaitFlag.unpack(in.readInt()));
    for (RunningStatistics spread : walk.spreads()) {
      Doubles.read(in, spread.sums);
    }
    return walk;
  }
}
