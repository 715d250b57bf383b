package io.myolake.signal.correction;

import org.jspecify.annotations.Nullable;

/**
 * The fit that a window gets.
 *
 * @param number changes whenever the fit may have
 * @param remaining for how many more seconds it holds; infinite if to the session's end
 * @param slips how often the ring has moved before it
 * @param reference the session toward which it corrects; null for a template
 */
record FitInForce(
    SessionFit fit, long number, double remaining, int slips, @Nullable String reference) {}
