/** The spectrum of tremor. */
@NullMarked
package io.myolake.signal.internal.tremor;

import org.jspecify.annotations.NullMarked;
