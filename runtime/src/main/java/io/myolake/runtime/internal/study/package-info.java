/** Study files. */
@NullMarked
package io.myolake.runtime.internal.study;

import org.jspecify.annotations.NullMarked;
