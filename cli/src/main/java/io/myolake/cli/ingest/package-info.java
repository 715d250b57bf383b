/**
 * Deprecated adapters over {@code io.myolake.runtime}, for programs written against release 0.1.0.
 */
@NullMarked
package io.myolake.cli.ingest;

import org.jspecify.annotations.NullMarked;
