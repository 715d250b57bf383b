/** What training needs from the rest of Myolake. */
@NullMarked
package io.myolake.training.internal;

import org.jspecify.annotations.NullMarked;
