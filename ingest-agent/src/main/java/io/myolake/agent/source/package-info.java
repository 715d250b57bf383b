/** Where samples come from, and how they become frames. */
@NullMarked
package io.myolake.agent.source;

import org.jspecify.annotations.NullMarked;
