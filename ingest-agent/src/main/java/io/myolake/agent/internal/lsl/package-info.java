/** Lab Streaming Layer, by version 1.10 of its protocol. */
@NullMarked
package io.myolake.agent.internal.lsl;

import org.jspecify.annotations.NullMarked;
