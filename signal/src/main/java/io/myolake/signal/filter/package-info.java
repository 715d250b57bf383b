/** Causal filters whose output does not depend on how their input is cut into blocks. */
@NullMarked
package io.myolake.signal.filter;

import org.jspecify.annotations.NullMarked;
