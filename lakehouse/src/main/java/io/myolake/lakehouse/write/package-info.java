/** Appends the rows that Kafka messages give to the tables, each exactly once. */
@NullMarked
package io.myolake.lakehouse.write;

import org.jspecify.annotations.NullMarked;
