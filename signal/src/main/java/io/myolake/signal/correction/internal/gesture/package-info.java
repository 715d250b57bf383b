/** Windows as vectors, and the gestures of a reference among them. */
@NullMarked
package io.myolake.signal.correction.internal.gesture;

import org.jspecify.annotations.NullMarked;
