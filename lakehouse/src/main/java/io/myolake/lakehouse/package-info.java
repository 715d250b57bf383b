/** The Iceberg tables and their catalog. */
@NullMarked
package io.myolake.lakehouse;

import org.jspecify.annotations.NullMarked;
