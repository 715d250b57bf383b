package io.myolake.signal.correction;

import io.myolake.signal.feature.Feature;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A window's features after correction.
 *
 * @param correction the id of the correction that has the largest share in them; null if the recipe
 *     asks for none
 * @param blend the share of each correction, by id, where there is more than one; else empty
 */
public record Corrected(
    Map<Feature, float[]> values, @Nullable String correction, Map<String, Float> blend) {}
