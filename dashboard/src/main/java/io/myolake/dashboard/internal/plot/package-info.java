/** Cuts stored samples down to what a plot can show. */
@NullMarked
package io.myolake.dashboard.internal.plot;

import org.jspecify.annotations.NullMarked;
