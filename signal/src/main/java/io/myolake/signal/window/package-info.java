/** Turns the blocks of a stream into windows of features. */
@NullMarked
package io.myolake.signal.window;

import org.jspecify.annotations.NullMarked;
