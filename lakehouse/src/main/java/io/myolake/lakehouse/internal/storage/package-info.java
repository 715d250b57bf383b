/** The catalog and the files of the warehouse, below Iceberg. Not for users. */
@NullMarked
package io.myolake.lakehouse.internal.storage;

import org.jspecify.annotations.NullMarked;
