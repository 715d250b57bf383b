/** Simulations that only the command uses. */
@NullMarked
package io.myolake.agent.simulator.internal;

import org.jspecify.annotations.NullMarked;
