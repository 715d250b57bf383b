/**
 * Corrects features for drift and limb position, toward a subject's reference session.
 *
 * <p>Windows are gathered into steady half-second {@code Pattern}s. Those of the reference give a
 * {@code Template} for each gesture. Every few seconds the {@code Fitter} matches a session's
 * patterns to the templates and gives a {@code Transform} for each position, which applies to the
 * windows that follow. docs/correction.md has the results and limits.
 *
 * <ol>
 *   <li>Patterns. Steady half-seconds are averaged, with amplitudes as logarithms, and merged into
 *       about 32 patterns for each position. Only the first 5 s of an unbroken hold or rest count,
 *       so a long contraction is never learned away. Patterns fade over 5 minutes of newer
 *       activity, which is how slow drift is followed.
 *   <li>Gestures. The reference gives a mean for each label, and for each lasting cluster of
 *       unlabelled activity. It learns until 5 minutes after its last new label, or for 10 minutes
 *       if it has none. Its rows stay unchanged meanwhile, in the first position that showed two
 *       gestures; after that it is corrected like any session.
 *   <li>Rotation. Every shift and mirror of the ring is tried, to an eighth of an electrode. The
 *       one wins under which the patterns, with a gain for each channel, lie nearest the
 *       reference's gestures; staying put is favoured. The same search on the last 16 s of activity
 *       notices a slip, if the new rotation fits better than the map in force does. The session's
 *       patterns and calibration are then dropped, and found anew.
 *   <li>Gains and map. Patterns are shared out among the gestures, by label, or by nearness and how
 *       common each is. A ridge regression, pulled toward the identity, takes each gesture's mean
 *       to the reference's, and the two steps alternate. A gesture's own shift counts as far as it
 *       has been seen; for the rest it gets the session's gains, and half of its shift in the
 *       sessions before. If the result shows that gestures are missing from the session, it is
 *       fitted again with a much stiffer map. {@code zc} and {@code ssc} also pass a Wiener filter
 *       across the channels, which damps their noise.
 *   <li>Borders. Where gestures would still lie on the wrong side of the borders between the
 *       reference's, the map is bent as little as will part them. A few envelope channels need that
 *       most: their gestures differ in small ways, which change from day to day.
 *   <li>Positions. Each has its own map, and may twist the ring by up to 45°. A gesture's shift is
 *       split into a part that the session's positions share and a part that belongs to the
 *       position, which carries over to later sessions. A position never seen gets the shared part.
 *       Named positions switch. Poses within 25° are one position, and their transforms blend by
 *       inverse distance up to 60°.
 * </ol>
 *
 * <p>A template is made by turning each subject's gestures onto the mean of all, taking off each
 * channel's gain, and averaging, in four rounds.
 */
@NullMarked
package io.myolake.signal.correction;

import org.jspecify.annotations.NullMarked;
