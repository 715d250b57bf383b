/** Keeping a lake small, and taking a subject out of it. */
@NullMarked
package io.myolake.lakehouse.upkeep;

import org.jspecify.annotations.NullMarked;
