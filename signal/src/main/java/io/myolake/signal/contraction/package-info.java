/** Finds contractions in EMG, and checks them against force, impedance and vibration. */
@NullMarked
package io.myolake.signal.contraction;

import org.jspecify.annotations.NullMarked;
