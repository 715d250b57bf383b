/** The speed of the kernels and of the whole pipeline, beside their baselines. */
@NullMarked
package io.myolake.benchmarks.speed;

import org.jspecify.annotations.NullMarked;
