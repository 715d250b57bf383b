/** DuckDB SQL over the files that Iceberg plans. */
@NullMarked
package io.myolake.lakehouse.sql;

import org.jspecify.annotations.NullMarked;
