/** The way to the broker. */
@NullMarked
package io.myolake.agent.kafka;

import org.jspecify.annotations.NullMarked;
