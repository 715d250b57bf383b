package io.myolake.lakehouse.write;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a model has made of a window.
 *
 * @param voted the class after rejection and the majority vote
 * @param raw the class of this window alone
 * @param values from each target to its value
 * @deprecated as {@link Rows} is
 */
@Deprecated
public record PredictionRow(
    String name,
    String model,
    @Nullable String voted,
    @Nullable String raw,
    @Nullable Map<String, Float> values,
    float confidence,
    boolean rejected) {}
