/** Looks at Kafka and the lake, for status, alerts and the Live page. */
@NullMarked
package io.myolake.runtime.internal.status;

import org.jspecify.annotations.NullMarked;
