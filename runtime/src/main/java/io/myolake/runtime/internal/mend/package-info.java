/** Changes to stored recordings. */
@NullMarked
package io.myolake.runtime.internal.mend;

import org.jspecify.annotations.NullMarked;
