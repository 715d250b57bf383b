/** A real Kafka broker and a real Flink cluster inside the process, on loopback. */
@NullMarked
package io.myolake.infra;

import org.jspecify.annotations.NullMarked;
