/** Annotations, and the named selections of windows that models are trained on. */
@NullMarked
package io.myolake.lakehouse.dataset;

import org.jspecify.annotations.NullMarked;
