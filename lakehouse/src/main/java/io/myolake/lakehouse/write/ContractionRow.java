package io.myolake.lakehouse.write;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of the contractions table, whose columns' comments give the meanings. NaN is stored as
 * null.
 *
 * @deprecated as {@link Rows} is
 */
@Deprecated
public record ContractionRow(
    long onsetSample,
    long offsetSample,
    Instant onset,
    Instant offset,
    Instant peakTime,
    double peak,
    int peakChannel,
    List<String> modalities,
    @Nullable String label,
    List<String> flags,
    boolean complete,
    double medianFrequency,
    double fatigueSlope) {}
