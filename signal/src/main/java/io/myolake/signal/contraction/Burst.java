package io.myolake.signal.contraction;

import io.myolake.signal.Stored;
import io.myolake.signal.quality.Flag;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A burst of EMG, while it grows and until it has been checked. Times are in microseconds. */
final class Burst {
  private static final Set<Flag> DOUBTS = Set.of(Flag.GAP, Flag.CLIPPING, Flag.MOTION);

  final long onset;
  final long onsetTime;
  final RunningLineFit trend = new RunningLineFit();
  long offset;
  long offsetTime;
  boolean complete;

  private final Set<Flag> flags = EnumSet.noneOf(Flag.class);
  private long peakSample;
  private double peakPower;
  private int peakChannel;
  private @Nullable String label;
  private int lead;

  Burst(long onset, long onsetTime) {
    this.onset = onset;
    this.onsetTime = onsetTime;
  }

  /** Takes the channels' powers round a sample. */
  void measure(long sample, double[] powers) {
    for (int channel = 0; channel < powers.length; channel++) {
      if (powers[channel] > peakPower) {
        peakPower = powers[channel];
        peakChannel = channel;
        peakSample = sample;
      }
    }
  }

  /** Takes a window's label, by the Boyer-Moore vote for a majority, and its flags. */
  void observe(@Nullable String windowLabel, Set<Flag> windowFlags) {
    if (lead == 0) {
      label = windowLabel;
    }
    lead += Objects.equals(label, windowLabel) ? 1 : -1;
    windowFlags.stream().filter(DOUBTS::contains).forEach(this::flag);
  }

  /** The end of the last loud hop, which lags behind the offset by the envelope's length. */
  long loudUntil(long hop) {
    return offset + (PowerEnvelope.HOPS - 1L) * hop;
  }

  void flag(Flag flag) {
    flags.add(flag);
  }

  Contraction contraction(long longHold, List<String> modalities) {
    boolean held = offset - onset >= longHold;

    return new Contraction(
        onset,
        offset,
        Math.max(onset, Math.min(offset - 1, peakSample)),
        Math.sqrt(peakPower),
        peakChannel,
        label,
        flags,
        complete,
        held ? trend.intercept() : Double.NaN,
        held ? trend.slope() : Double.NaN,
        modalities);
  }

  void write(DataOutput out) throws IOException {
    Stored.writeLongs(out, onset, onsetTime, offset, offsetTime, peakSample);
    out.writeBoolean(complete);
    out.writeDouble(peakPower);
    out.writeInt(peakChannel);
    out.writeInt(lead);

    Stored.writeText(out, label);
    Stored.writeAll(out, flags, (flag, to) -> to.writeUTF(flag.name()));
    trend.write(out);
  }

  static Burst read(DataInput in) throws IOException {
    Burst burst = new Burst(in.readLong(), in.readLong());
    burst.offset = in.readLong();
    burst.offsetTime = in.readLong();

    burst.peakSample = in.readLong();
    burst.complete = in.readBoolean();
    burst.peakPower = in.readDouble();
    burst.peakChannel = in.readInt();
    burst.lead = in.readInt();

    burst.label = Stored.readText(in);
    burst.flags.addAll(Stored.readAll(in, from -> Flag.valueOf(from.readUTF())));
    burst.trend.read(in);
    return burst;
  }
}
