/**
 * The numbers of each day and visit: how they are kept current, exported, and tested for
 * reliability.
 */
@NullMarked
package io.myolake.lakehouse.internal.outcome;

import org.jspecify.annotations.NullMarked;
