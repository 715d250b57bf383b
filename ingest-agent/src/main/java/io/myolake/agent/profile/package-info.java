/** Descriptions of devices that have several streams. */
@NullMarked
package io.myolake.agent.profile;

import org.jspecify.annotations.NullMarked;
