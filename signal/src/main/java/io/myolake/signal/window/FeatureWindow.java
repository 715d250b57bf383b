package io.myolake.signal.window;

import io.myolake.signal.feature.Feature;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The features of one window of a stream.
 *
 * @param label that of most of its samples
 * @param position that of most of its samples
 * @param values by channel, with NaN where a value is undefined or a sample is missing
 */
public record FeatureWindow(
    long firstSample,
    @Nullable String label,
    @Nullable String position,
    Set<Flag> flags,
    Map<Feature, float[]> values) {}
