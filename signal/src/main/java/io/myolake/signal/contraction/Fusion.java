package io.myolake.signal.contraction;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/** Checks the bursts of a recording's EMG streams against its other streams. */
public final class Fusion {
  /** How far one stream may lag behind another, in microseconds. */
  private static final long PATIENCE = 30_000_000;

  private Fusion() {}

  /**
   * Gives the contractions that all streams have now had their say on.
   *
   * @param listeners by the names of their streams
   * @param contractions takes each with the name of its EMG stream
   */
  public static void advance(
      Map<String, Listener> listeners, BiConsumer<String, Contraction> contractions) {
    List<MechanicalCheck> witnesses = only(MechanicalCheck.class, listeners);
    check(
        listeners,
        contractions,
        (bursts, burst) ->
            bursts.time() > MechanicalCheck.horizon(burst) + PATIENCE
                || witnesses.stream()
                    .allMatch(witness -> witness.hasReached(MechanicalCheck.horizon(burst))));
    if (witnesses.isEmpty()) {
      return;
    }
    List<BurstDetector> detectors = only(BurstDetector.class, listeners);
    long onset =
        detectors.stream().mapToLong(BurstDetector::earliestOnset).min().orElse(Long.MIN_VALUE);
    long span = PATIENCE + (detectors.isEmpty() ? 0 : BurstDetector.LONGEST_SECONDS * 1_000_000L);
    witnesses.forEach(witness -> witness.forgetBefore(onset, span));
  }

  /** Gives all that are left when the recording ends. */
  public static void finish(
      Map<String, Listener> listeners, BiConsumer<String, Contraction> contractions) {
    only(BurstDetector.class, listeners).forEach(BurstDetector::close);
    check(listeners, contractions, (bursts, burst) -> true);
  }

  private static void check(
      Map<String, Listener> listeners,
      BiConsumer<String, Contraction> contractions,
      BiPredicate<BurstDetector, Burst> isDue) {
    listeners.forEach(
        (stream, listener) -> {
          while (listener instanceof BurstDetector bursts
              && !bursts.ended.isEmpty()
              && isDue.test(bursts, bursts.ended.getFirst())) {
            weigh(bursts, bursts.ended.removeFirst(), only(MechanicalCheck.class, listeners))
                .ifPresent(contraction -> contractions.accept(stream, contraction));
          }
        });
  }

  /** A burst counts unless some force or impedance stream speaks against it and none for it. */
  private static Optional<Contraction> weigh(
      BurstDetector bursts, Burst burst, List<MechanicalCheck> witnesses) {
    Set<String> agreeing = new TreeSet<>();
    boolean confirmed = false;
    boolean denied = false;
    for (MechanicalCheck witness : witnesses) {
      MechanicalCheck.Verdict verdict = witness.judge(burst);
      if (verdict == MechanicalCheck.Verdict.AGREES) {
        agreeing.add(witness.modality);
        confirmed |= witness.confirms();
      }
      denied |= verdict == MechanicalCheck.Verdict.DISAGREES && witness.confirms();
    }
    return bursts.detection == Detection.FUSED && denied && !confirmed
        ? Optional.empty()
        : Optional.of(
            burst.contraction(
                bursts.longHold,
                Stream.concat(Stream.of(bursts.modality), agreeing.stream()).toList()));
  }

  private static <T> List<T> only(Class<T> type, Map<String, Listener> listeners) {
    List<T> own = new ArrayList<>();
    for (Listener listener : listeners.values()) {
      if (type.isInstance(listener)) {
        own.add(type.cast(listener));
      }
    }
    return own;
  }
}
