/** Delimited text, as people and programs save it. */
@NullMarked
package io.myolake.agent.text;

import org.jspecify.annotations.NullMarked;
