/** The frame, in which samples travel from an agent to the lake, with its codec and topics. */
@NullMarked
package io.myolake.schemas;

import org.jspecify.annotations.NullMarked;
