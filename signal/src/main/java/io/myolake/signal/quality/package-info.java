/** How far each channel can be trusted: by window, by minute, and where samples are missing. */
@NullMarked
package io.myolake.signal.quality;

import org.jspecify.annotations.NullMarked;
