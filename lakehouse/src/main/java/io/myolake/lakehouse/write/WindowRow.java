package io.myolake.lakehouse.write;

import io.myolake.schemas.RecordingId;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One row of the features table.
 *
 * @param excitation in Hz, or NaN
 * @param channelFlags from a flag to its channels, from 1
 * @param plain from a feature's name to its values by channel, with NaN for null
 * @param corrected likewise, after correction
 * @param blend from the id of a correction to its share; empty unless several are blended
 * @deprecated as {@link Rows} is
 */
@Deprecated
public record WindowRow(
    RecordingId recording,
    String stream,
    String recipe,
    long firstSample,
    Instant start,
    Instant end,
    @Nullable String label,
    @Nullable String position,
    @Nullable ArmPose pose,
    double excitation,
    List<String> flags,
    Map<String, List<Integer>> channelFlags,
    Map<String, float[]> plain,
    Map<String, float[]> corrected,
    @Nullable String correction,
    Map<String, Float> blend) {}
