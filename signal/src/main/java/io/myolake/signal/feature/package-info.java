/** The features of a window of one channel. */
@NullMarked
package io.myolake.signal.feature;

import org.jspecify.annotations.NullMarked;
