/** What the packages of the lake share. Not for users. */
@NullMarked
package io.myolake.lakehouse.internal;

import org.jspecify.annotations.NullMarked;
