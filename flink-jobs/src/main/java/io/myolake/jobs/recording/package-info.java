/** What happens to the frames of one recording: dropping duplicates, ordering, and processing. */
@NullMarked
package io.myolake.jobs.recording;

import org.jspecify.annotations.NullMarked;
