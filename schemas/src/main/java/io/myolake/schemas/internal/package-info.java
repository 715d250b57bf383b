/** What agent and job share, and other programs should not rely on. */
@NullMarked
package io.myolake.schemas.internal;

import org.jspecify.annotations.NullMarked;
