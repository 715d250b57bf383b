/** Writes data files, and checks them before they are read. Not for users. */
@NullMarked
package io.myolake.lakehouse.internal.parquet;

import org.jspecify.annotations.NullMarked;
