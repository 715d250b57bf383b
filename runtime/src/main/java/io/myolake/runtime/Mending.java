package io.myolake.runtime;

import io.myolake.runtime.internal.mend.Mend;
import io.myolake.runtime.internal.mend.MendRun;
import io.myolake.schemas.Limits;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A change to some recordings, which can be looked at before it is made. It may run beside the
 * home's service. If it is interrupted, it has been made whole or not at all.
 */
public final class Mending {
  private final MendRun run;
  private final Mend.Planner planner;

  /**
   * What becomes of one recording.
   *
   * @param id its names before
   * @param before the facts that change
   * @param after the same as they become, with an empty text for none
   */
  public record Step(RecordingId id, Map<String, String> before, Map<String, String> after) {}

  /**
   * All that a change does.
   *
   * @param rederived how many other recordings get new rows, since their correction rests on these
   * @param datasets those that keep their windows of the recordings as they were
   */
  public record Summary(List<Step> steps, int rederived, List<String> datasets) {}

  Mending(MendRun run, Mend.Planner planner) {
    this.run = run;
    this.planner = planner;
  }

  /** What it would do. */
  public Summary plan() throws IOException {
    return summary(run.plan(planner));
  }

  /** Does it, and notes it in the table amendments with the reason, if there is one. */
  public Summary run(@Nullable String reason) throws IOException {
    if (reason != null) {
      Limits.checkText("reason", reason);
    }
    return summary(run.run(planner, reason));
  }

  static Summary summary(MendRun.Effect effect) {
    return new Summary(
        effect.mends().stream()
            .map(mend -> new Step(mend.before().id(), mend.was(), mend.becomes()))
            .toList(),
        effect.derived(),
        effect.datasets());
  }
}
