/** The declaration of each table that derives from frames. */
@NullMarked
package io.myolake.engine.internal.table;

import org.jspecify.annotations.NullMarked;
