/** The Flink job: operators that hold state and call {@code signal}. */
@NullMarked
package io.myolake.jobs;

import org.jspecify.annotations.NullMarked;
