/** The pose of the forearm, from motion sensors. */
@NullMarked
package io.myolake.signal.pose;

import org.jspecify.annotations.NullMarked;
