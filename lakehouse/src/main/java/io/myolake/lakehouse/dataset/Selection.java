package io.myolake.lakehouse.dataset;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which windows a dataset takes. What is null or empty is found from the windows that match.
 *
 * @param recipe its id; null for each recording's current one
 * @param features empty for all that the recipe gives the stream. Beside its own, there are those
 *     of other streams as in {@code fmg_mean}, the pose, and earlier windows' as in {@code mav@4}.
 *     {@code all} stands for all of its own
 * @param condition SQL over the columns of the view annotated and a few more, which
 *     docs/training.md lists
 * @param minQuality the least share of a window's channels that have no flag but mains
 * @param dropped windows with one of these flags are left out
 * @param labelled whether windows without a label are left out, if any has one
 * @param targets windows that lack one of these are left out
 */
public record Selection(
    @Nullable String study,
    @Nullable String recipe,
    @Nullable String stream,
    List<String> features,
    boolean corrected,
    @Nullable String condition,
    double minQuality,
    List<String> dropped,
    boolean labelled,
    List<String> targets) {
  Selection reading(List<String> inputs, boolean afterCorrection) {
    return new Selection(
        study,
        recipe,
        stream,
        inputs,
        afterCorrection,
        condition,
        minQuality,
        dropped,
        labelled,
        targets);
  }
}
