/** The commands that read, simulate and store recordings. */
@NullMarked
package io.myolake.cli.internal.recording;

import org.jspecify.annotations.NullMarked;
