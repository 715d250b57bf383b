/** The commands that check and change what is stored. */
@NullMarked
package io.myolake.cli.internal.upkeep;

import org.jspecify.annotations.NullMarked;
