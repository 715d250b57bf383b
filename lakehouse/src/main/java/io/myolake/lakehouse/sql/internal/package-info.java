/** A user's SQL as text, and results in binary formats. */
@NullMarked
package io.myolake.lakehouse.sql.internal;

import org.jspecify.annotations.NullMarked;
