/** What the agent's packages share, and users need not know. */
@NullMarked
package io.myolake.agent.internal;

import org.jspecify.annotations.NullMarked;
