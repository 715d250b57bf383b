package io.myolake.schemas.internal;

import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Limits;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The limits that hold for a frame which arrives at the job, besides the {@link Limits} of every
 * frame. They are not in the frame's own classes, since tables and spools may hold frames from
 * beyond them, which must stay readable.
 *
 * <p>The digest, attributes and rejects have no limit but the frame's size.
 */
public final class FrameAdmission {
  /** The most that a checkpoint can hold of a device or a placement. */
  private static final int TEXT_BYTES = 65_535;

  /** Where two sessions differ in their unit, correction keeps one text that quotes both. */
  private static final int UNIT_BYTES = 32_000;

  /** In Hz. Below it, a window's length in parts of a second is beyond counting. */
  private static final double LEAST_RATE = 1e-9;

  private FrameAdmission() {}

  /** Why the job cannot take a frame, if it cannot. */
  public static Optional<String> refusal(Frame frame) {
    Optional<String> refusal =
        tooLong("device", frame.recording().device(), TEXT_BYTES)
            .or(() -> tooLong("placement", frame.recording().placement(), TEXT_BYTES));
    for (Block block : frame.blocks()) {
      refusal =
          refusal
              .or(() -> tooLong("unit", block.stream().unit(), UNIT_BYTES))
              .or(() -> tooSlow(block.stream().rate()));
    }
    return refusal.map(reason -> reason + ". Fix it, and send the recording again");
  }

  private static Optional<String> tooSlow(double rate) {
    return rate < LEAST_RATE
        ? Optional.of("Invalid rate " + rate + " Hz: must be at least " + LEAST_RATE)
        : Optional.empty();
  }

  private static Optional<String> tooLong(String field, @Nullable String text, int limit) {
    int bytes = text == null || text.length() <= limit / 3 ? 0 : storedBytes(text);
    return bytes > limit
        ? Optional.of("Invalid " + field + " of " + bytes + " bytes: the limit is " + limit)
        : Optional.empty();
  }

  /** As {@link java.io.DataOutput#writeUTF} counts them. */
  private static int storedBytes(String text) {
    return text.chars().map(c -> c > 0x7FF ? 3 : c > 0x7F || c == 0 ? 2 : 1).sum();
  }
}
