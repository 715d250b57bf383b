/** Models of features, and their scores. */
@NullMarked
package io.myolake.training;

import org.jspecify.annotations.NullMarked;
