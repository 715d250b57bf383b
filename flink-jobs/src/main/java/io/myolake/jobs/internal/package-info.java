/** What the jobs' packages share, and other programs should not rely on. */
@NullMarked
package io.myolake.jobs.internal;

import org.jspecify.annotations.NullMarked;
