/** Matches a session's activity to the gestures, and fits the map between them. */
@NullMarked
package io.myolake.signal.correction.internal.fit;

import org.jspecify.annotations.NullMarked;
