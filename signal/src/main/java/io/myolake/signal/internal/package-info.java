/** What the packages of this module share. It may change in any release. */
@NullMarked
package io.myolake.signal.internal;

import org.jspecify.annotations.NullMarked;
