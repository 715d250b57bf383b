/** The {@code myolake} command. */
@NullMarked
package io.myolake.cli;

import org.jspecify.annotations.NullMarked;
