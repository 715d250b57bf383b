package io.myolake.signal.correction;

import io.myolake.signal.correction.internal.key.LabelPolicy;
import io.myolake.signal.quality.Flag;
import io.myolake.signal.window.FeatureWindow;
import java.util.EnumSet;
import java.util.Set;

/** Keeps from correction the labels that the recipe does not let it use. */
final class LabelGate {
  final LabelPolicy policy;
  private boolean allowsRecording;

  LabelGate(LabelPolicy policy) {
    this.policy = policy;
    allowsRecording = policy.allowsRecording("");
  }

  void enter(String recording) {
    allowsRecording = policy.allowsRecording(recording);
  }

  /**
   * The window as correction may see it outside the reference. Where a label changes says something
   * of it too, so that flag goes with it.
   *
   * @param begins whether it is the first of its recording
   */
  FeatureWindow pass(FeatureWindow window, LabelRuns runs, boolean begins) {
    int run = policy.countsRounds() ? runs.next(window.label(), window.position(), begins) : 1;
    boolean mixed = window.flags().contains(Flag.MIXED_LABEL);
    if ((allowsRecording && policy.allowsRun(run)) || (window.label() == null && !mixed)) {
      return window;
    }
    Set<Flag> flags = EnumSet.noneOf(Flag.class);
    flags.addAll(window.flags());
    flags.remove(Flag.MIXED_LABEL);
    return new FeatureWindow(
        window.firstSample(),
        null,
        window.position(),
        window.excitation(),
        flags,
        window.channels(),
        window.values());
  }
}
