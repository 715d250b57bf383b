/** What a pipeline is doing, for people and for monitors, and whether its tables are whole. */
@NullMarked
package io.myolake.dashboard;

import org.jspecify.annotations.NullMarked;
