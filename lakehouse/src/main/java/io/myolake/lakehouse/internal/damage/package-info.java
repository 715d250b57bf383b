/** Finds damaged files, and mends the tables. Not for users. */
@NullMarked
package io.myolake.lakehouse.internal.damage;

import org.jspecify.annotations.NullMarked;
