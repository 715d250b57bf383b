package io.myolake.signal.contraction;

import io.myolake.settings.Arguments;
import io.myolake.signal.Signal;
import io.myolake.signal.quality.Flag;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Follows the filtered samples of one stream, for the detection of contractions. */
public sealed interface Listener permits BurstDetector, MechanicalCheck {
  /**
   * The listener for a stream; empty if it has no part in the detection.
   *
   * @param settings the values of {@link Detection#KEYS}
   */
  static Optional<Listener> of(Signal signal, Arguments settings) {
    if (Detection.of(settings) == Detection.NONE || !signal.isMuscular()) {
      return Optional.empty();
    }
    return Optional.of(
        signal.is("emg", "emg-envelope")
            ? new BurstDetector(signal, settings)
            : new MechanicalCheck(signal));
  }

  /**
   * Takes the next samples. Any that have been left out since the last call are a gap.
   *
   * @param sample the number of the one at {@code from}
   * @param micros from a sample's number to its time
   */
  void take(double[][] values, int from, int to, long sample, LongUnaryOperator micros);

  /** Takes what the window that has just ended has shown. */
  void observe(@Nullable String label, Map<Flag, BitSet> flagged);

  /** Writes the state. */
  void write(DataOutput out) throws IOException;

  /** Gives a new listener the state that another wrote, which was made with the same arguments. */
  void read(DataInput in) throws IOException;
}
