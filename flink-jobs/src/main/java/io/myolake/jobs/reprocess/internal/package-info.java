/** Derives a subject's rows anew from their frames, without Flink. Not for users. */
@NullMarked
package io.myolake.jobs.reprocess.internal;

import org.jspecify.annotations.NullMarked;
