/** Files that hold one array of samples. */
@NullMarked
package io.myolake.agent.internal.array;

import org.jspecify.annotations.NullMarked;
