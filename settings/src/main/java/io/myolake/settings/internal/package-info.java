/** What other modules share, and users need not know. */
@NullMarked
package io.myolake.settings.internal;

import org.jspecify.annotations.NullMarked;
