/** Writes rows into other files without changing them. */
@NullMarked
package io.myolake.lakehouse.internal.rewrite;

import org.jspecify.annotations.NullMarked;
