/** A subject's frames in, rows out, with explicit state and no I/O, thread or clock. */
@NullMarked
package io.myolake.engine.internal;

import org.jspecify.annotations.NullMarked;
