/** The steps of upkeep. */
@NullMarked
package io.myolake.lakehouse.internal.upkeep;

import org.jspecify.annotations.NullMarked;
