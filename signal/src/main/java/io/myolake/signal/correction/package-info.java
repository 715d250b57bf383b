/**
 * Corrects features for drift and limb position, toward a subject's reference session.
 *
 * <p>Windows are gathered into steady half-second {@code Pattern}s. Those of the reference give a
 * {@code Template} for each gesture. Every few seconds the {@code Fitter} matches a session's
 * patterns to the templates and gives a {@code Transform} for each position, which applies to the
 * windows that follow. docs/correction.md has the method and its limits.
 */
@NullMarked
package io.myolake.signal.correction;

import org.jspecify.annotations.NullMarked;
