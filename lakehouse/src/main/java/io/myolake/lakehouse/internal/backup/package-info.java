/** Copies of a lake, and the ways back from one. */
@NullMarked
package io.myolake.lakehouse.internal.backup;

import org.jspecify.annotations.NullMarked;
