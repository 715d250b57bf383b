package io.myolake.signal.contraction;

import io.myolake.settings.Arguments;
import io.myolake.settings.Numbers;
import io.myolake.signal.Signal;
import io.myolake.signal.Stored;
import io.myolake.signal.quality.Flag;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Finds where an EMG stream rises above its resting level, and where it falls back. */
final class BurstDetector implements Listener {
  /** What stays loud for longer than this, in seconds, is taken for a new resting level. */
  static final int LONGEST_SECONDS = 600;

  /** A burst lasts while its activity is above this share of the way from rest to the threshold. */
  private static final double HOLDING = 0.6;

  /** A gap of up to this many seconds does not end a burst. */
  private static final double BRIDGED = 1;

  final String modality;
  final Detection detection;
  final long longHold;

  /** Those that have ended and have yet to be checked. */
  final Deque<Burst> ended = new ArrayDeque<>();

  private final double threshold;
  private final long shortest;
  private final long pause;
  private final long longest;
  private final long bridged;
  private final HopMeter hops;
  private final PowerEnvelope envelope;
  private final @Nullable FatigueTracker fatigue;
  private final BitSet unusable = new BitSet();
  private @Nullable Burst open;

  /** The end of the last hop that could be judged, and its time. */
  private long judged;

  private long time = Long.MIN_VALUE / 2;

  BurstDetector(Signal signal, Arguments settings) {
    modality = signal.modality();
    detection = Detection.of(settings);
    threshold = settings.get(Detection.THRESHOLD);
    shortest = signal.samples(Numbers.seconds(settings.get(Detection.SHORTEST)));
    pause = signal.samples(Numbers.seconds(settings.get(Detection.PAUSE)));
    longHold = signal.samples(Numbers.seconds(settings.get(Detection.LONG_HOLD)));
    longest = signal.samples(LONGEST_SECONDS);
    bridged = signal.samples(BRIDGED);
    hops = new HopMeter(signal, PowerEnvelope.HOP_SECONDS);
    envelope = new PowerEnvelope(signal);
    fatigue = FatigueTracker.of(signal, hops.length);
  }

  @Override
  public void take(double[][] values, int from, int to, long sample, LongUnaryOperator micros) {
    HopMeter.Part parts =
        (at, until, number) -> {
          if (open != null && fatigue != null) {
            fatigue.take(values, at, until, number, open);
          }
        };
    hops.take(values, from, to, sample, parts, (end, means, powers) -> hop(end, powers, micros));
  }

  @Override
  public void observe(@Nullable String label, Map<Flag, BitSet> flagged) {
    unusable.clear();
    flagged.forEach(
        (flag, channels) -> {
          if (flag == Flag.FLAT || flag == Flag.LEAD_OFF) {
            unusable.or(channels);
          }
        });
    if (open != null) {
      open.observe(label, flagged.keySet());
    }
  }

  private void hop(long end, double[] powers, LongUnaryOperator micros) {
    double activity = envelope.next(powers, unusable);
    if (!Double.isNaN(activity)) {
      long unheard = end - hops.length - judged;
      if (open != null && unheard > 0) {
        bridge(open, unheard);
      }
      if (open != null && isLoud(activity) && judged > open.loudUntil(hops.length)) {
        open.flag(Flag.MERGED);
      }
      judged = end;
      time = micros.applyAsLong(end);
      judge(end, activity, micros);
    }
    envelope.follow(open != null);
  }

  private boolean isLoud(double activity) {
    return activity > 1 + HOLDING * (threshold - 1);
  }

  private void bridge(Burst burst, long unheard) {
    burst.flag(Flag.GAP);
    if (unheard > bridged) {
      close();
    } else if (fatigue != null) {
      fatigue.spoil();
    }
  }

  private void judge(long end, double activity, LongUnaryOperator micros) {
    if (open == null && activity > threshold) {
      open = new Burst(end - hops.length, micros.applyAsLong(end - hops.length));
    }
    Burst burst = open;
    if (burst == null) {
      return;
    }
    boolean loud = isLoud(activity);
    if (loud) {
      // The envelope stays loud until the last loud hop has left it.
      burst.offset =
          Math.max(burst.onset + hops.length, end - (PowerEnvelope.HOPS - 1L) * hops.length);
      burst.offsetTime = micros.applyAsLong(burst.offset);
      burst.measure(end - (long) PowerEnvelope.HOPS * hops.length / 2, envelope.powers);
      if (fatigue != null) {
        fatigue.measure(end, burst, unusable);
      }
    }
    if (!loud && end - burst.offset >= pause) {
      burst.complete = true;
      close();

    } else if (end - burst.onset >= longest) {
      close();
      envelope.forget();
    }
  }

  /** Ends the burst that is under way, if there is one. */
  void close() {
    if (open != null && open.offset - open.onset >= shortest) {
      ended.add(open);
    }
    open = null;
  }

  /** The time that it has reached, in microseconds. */
  long time() {
    return time;
  }

  /** The earliest onset that has yet to be checked, or can still come. */
  long earliestOnset() {
    return !ended.isEmpty() ? ended.getFirst().onsetTime : open != null ? open.onsetTime : time;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Stored.writeLongs(out, judged, time);
    Stored.writeBits(out, unusable);
    Stored.writeAll(out, ended, Burst::write);
    Stored.writeOptional(out, open, Burst::write);
    hops.write(out);
    envelope.write(out);
    if (open != null && fatigue != null) {
      fatigue.write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    judged = in.readLong();
    time = in.readLong();
    Stored.readBits(in, unusable);
    ended.addAll(Stored.readAll(in, Burst::read));
    open = Stored.readOptional(in, Burst::read);
    hops.read(in);
    envelope.read(in);
    if (open != null && fatigue != null) {
      fatigue.read(in);
    }
  }
}
