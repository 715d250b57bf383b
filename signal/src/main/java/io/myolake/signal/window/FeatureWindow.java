package io.myolake.signal.window;

import io.myolake.signal.feature.Feature;
import io.myolake.signal.quality.Flag;
import java.util.BitSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The features of one window of a stream.
 *
 * @param label that of most of its samples
 * @param position that of most of its samples
 * @param excitation the frequency at which impedance was measured, in Hz; NaN if that is not known
 * @param channels for each flag that concerns channels, those that have it, from 0
 * @param values channel after channel, with NaN where a value is undefined or a sample is missing
 */
public record FeatureWindow(
    long firstSample,
    @Nullable String label,
    @Nullable String position,
    double excitation,
    Set<Flag> flags,
    Map<Flag, BitSet> channels,
    Map<Feature, float[]> values) {}
