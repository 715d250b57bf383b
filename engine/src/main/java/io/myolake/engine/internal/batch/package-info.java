/** How a table is declared, and the columnar batches that hold its rows. */
@NullMarked
package io.myolake.engine.internal.batch;

import org.jspecify.annotations.NullMarked;
