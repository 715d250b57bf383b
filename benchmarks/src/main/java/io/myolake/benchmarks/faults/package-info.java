/** The fault campaign: a study that is struck at random, and held against an undisturbed one. */
@NullMarked
package io.myolake.benchmarks.faults;

import org.jspecify.annotations.NullMarked;
