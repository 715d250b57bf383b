/** The bounded job that derives rows anew from the stored frames. */
@NullMarked
package io.myolake.jobs.reprocess;

import org.jspecify.annotations.NullMarked;
