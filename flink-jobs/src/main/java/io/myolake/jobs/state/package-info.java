/** Explicit, versioned serializers for all that Flink sends or stores. */
@NullMarked
package io.myolake.jobs.state;

import org.jspecify.annotations.NullMarked;
