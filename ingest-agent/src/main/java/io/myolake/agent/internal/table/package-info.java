/** Tables in other forms than delimited text. */
@NullMarked
package io.myolake.agent.internal.table;

import org.jspecify.annotations.NullMarked;
