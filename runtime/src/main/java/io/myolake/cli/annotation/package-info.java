/** Reads the tables in which people write labels, targets and facts. */
@NullMarked
package io.myolake.cli.annotation;

import org.jspecify.annotations.NullMarked;
