/** Simulated devices. */
@NullMarked
package io.myolake.agent.simulator;

import org.jspecify.annotations.NullMarked;
