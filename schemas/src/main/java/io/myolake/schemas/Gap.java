package io.myolake.schemas;

import org.jspecify.annotations.Nullable;

/**
 * A run of missing samples inside a block.
 *
 * @param firstSample counted from the start of the recording
 * @param channel from 0, or null for all channels
 */
public record Gap(long firstSample, int samples, @Nullable Integer channel) {}
