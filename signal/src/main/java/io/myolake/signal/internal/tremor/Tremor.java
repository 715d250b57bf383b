package io.myolake.signal.internal.tremor;

import org.jspecify.annotations.Nullable;

/**
 * One window's tremor. Its figures are NaN if too much of it is missing.
 *
 * @param unit that of the signal whose square the powers are in
 * @param missing the share of its values
 * @param atRest null unless it is a gyroscope's and has figures
 */
public record Tremor(
    long firstSample,
    long endSample,
    @Nullable String unit,
    double missing,
    double peakHertz,
    double lowPower,
    double tremorPower,
    @Nullable Boolean atRest) {
  public @Nullable Boolean isRestTremor() {
    return atRest == null ? null : Boolean.valueOf(atRest && peakHertz >= 3 && peakHertz <= 7);
  }
}
