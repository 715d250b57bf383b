package io.myolake.lakehouse.write;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of the gaps table.
 *
 * @param channels from 1; null for all
 * @deprecated as {@link Rows} is
 */
@Deprecated
public record GapRow(
    long firstSample,
    long samples,
    Instant start,
    Instant end,
    @Nullable List<Integer> channels,
    String cause) {}
