/** Takes recordings into a home, each exactly once. */
@NullMarked
package io.myolake.runtime.internal.ingest;

import org.jspecify.annotations.NullMarked;
