/**
 * The declarations of the tables that the engine does not write, and every table's Iceberg schema.
 */
@NullMarked
package io.myolake.lakehouse.internal.schema;

import org.jspecify.annotations.NullMarked;
