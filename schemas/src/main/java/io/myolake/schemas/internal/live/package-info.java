/** The messages of the live topic. */
@NullMarked
package io.myolake.schemas.internal.live;

import org.jspecify.annotations.NullMarked;
