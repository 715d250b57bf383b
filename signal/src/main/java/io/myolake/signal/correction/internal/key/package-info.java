/** The values of the recipe's keys for correction. */
@NullMarked
package io.myolake.signal.correction.internal.key;

import org.jspecify.annotations.NullMarked;
