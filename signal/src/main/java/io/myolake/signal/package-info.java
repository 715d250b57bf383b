/** Signal processing in plain Java, with explicit state. */
@NullMarked
package io.myolake.signal;

import org.jspecify.annotations.NullMarked;
