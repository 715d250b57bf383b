/** Reprocessing, withdrawal, verification and repair. */
@NullMarked
package io.myolake.runtime.internal.upkeep;

import org.jspecify.annotations.NullMarked;
