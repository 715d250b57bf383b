package io.myolake.signal.gait;

import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Puts the strides of both feet in order, gives each what the other foot did, and gathers them into
 * bouts.
 */
final class StridePairing {
  /** How long strides wait for a foot that is silent, in microseconds of the other's samples. */
  private static final long PATIENCE = 30_000_000;

  final List<FootStrideDetector> soles = new ArrayList<>();

  private final long longest;
  private @Nullable OpenBout walk;

  StridePairing(Duration longest) {
    this.longest = longest.toNanos() / 1000;
  }

  /** Of several streams under one foot, the first by name stands for it. */
  private Optional<FootStrideDetector> of(Foot foot) {
    return soles.stream()
        .filter(sole -> sole.foot == foot)
        .min(Comparator.comparing(sole -> sole.stream));
  }

  void advance(Outcomes outcomes) {
    long furthest =
        soles.stream().mapToLong(FootStrideDetector::decided).max().orElse(Long.MIN_VALUE);
    if (furthest == Long.MIN_VALUE) {
      return;
    }
    long both =
        Arrays.stream(Foot.values())
            .mapToLong(foot -> of(foot).map(FootStrideDetector::decided).orElse(Long.MIN_VALUE))
            .min()
            .orElseThrow();
    long known = Math.max(both, furthest - PATIENCE);
    for (FootStrideDetector sole = next(known); sole != null; sole = next(known)) {
      Stride stride =
          sole.strides
              .removeFirst()
              .beside(
                  of(sole.foot.other())
                      .<Collection<Swing>>map(other -> other.swings)
                      .orElse(List.of()));
      outcomes.stride(sole.stream, stride);
      if (of(sole.foot).orElseThrow().equals(sole)) {
        gather(sole.stream, stride, outcomes);
      }
    }
    soles.forEach(sole -> sole.swings.removeIf(swing -> swing.strike().micros() < known - longest));
    if (walk != null && known - longest > walk.end().micros() + (long) (1e6 * OpenBout.HALT)) {
      close(walk, outcomes);
    }
  }

  private @Nullable FootStrideDetector next(long known) {
    return soles.stream()
        .filter(sole -> !sole.strides.isEmpty() && sole.strides.getFirst().end().micros() <= known)
        .min(
            Comparator.<FootStrideDetector>comparingLong(
                    sole -> sole.strides.getFirst().end().micros())
                .thenComparing(sole -> sole.foot))
        .orElse(null);
  }

  private void gather(String stream, Stride stride, Outcomes outcomes) {
    if (walk != null
        && (walk.isFull() || stride.start().secondsSince(walk.end()) > OpenBout.HALT)) {
      close(walk, outcomes);
    }
    OpenBout open = walk == null ? new OpenBout(stream, stride.start()) : walk;
    open.add(stride);
    walk = open;
  }

  private void close(OpenBout ended, Outcomes outcomes) {
    outcomes.bout(ended.stream, ended.bout());
    walk = null;
  }

  void write(DataOutput out) throws IOException {
    Stored.writeOptional(out, walk, OpenBout::write);
  }

  void read(DataInput in) throws IOException {
    walk = Stored.readOptional(in, OpenBout::read);
  }
}
