/** The simulated study that the demo runs, and its scores. */
@NullMarked
package io.myolake.cli.demo;

import org.jspecify.annotations.NullMarked;
