/** Starts, watches and stops the broker and the live job. */
@NullMarked
package io.myolake.runtime.internal.pipeline;

import org.jspecify.annotations.NullMarked;
