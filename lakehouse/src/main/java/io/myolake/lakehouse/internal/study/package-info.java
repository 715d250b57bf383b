/**
 * What the lake knows of a study beside its signals: its plan, its bindings, and what has been
 * mended.
 */
@NullMarked
package io.myolake.lakehouse.internal.study;

import org.jspecify.annotations.NullMarked;
