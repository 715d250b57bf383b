/** What a user can do to a study: begin with {@link io.myolake.runtime.StudyHome}. */
@NullMarked
package io.myolake.runtime;

import org.jspecify.annotations.NullMarked;
