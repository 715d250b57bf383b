/** Correction outside the job: templates, and scores without the test labels. */
@NullMarked
package io.myolake.runtime.internal.correction;

import org.jspecify.annotations.NullMarked;
