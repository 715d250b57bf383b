/** Noise that spoils EMG features: harmonics of the mains, and the heartbeat. */
@NullMarked
package io.myolake.signal.internal.noise;

import org.jspecify.annotations.NullMarked;
