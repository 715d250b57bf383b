/** The root of the command, and what its subcommands share. */
@NullMarked
package io.myolake.cli.internal;

import org.jspecify.annotations.NullMarked;
