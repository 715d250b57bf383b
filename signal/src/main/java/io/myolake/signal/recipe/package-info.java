/** The recipe: all processing settings, their defaults and their checks. */
@NullMarked
package io.myolake.signal.recipe;

import org.jspecify.annotations.NullMarked;
