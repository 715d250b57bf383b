package io.myolake.lakehouse.write;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One row of the quality table, whose columns' comments give the meanings. NaN is stored as null.
 *
 * @param shares of the windows, by flag
 * @deprecated as {@link Rows} is
 */
@Deprecated
public record MinuteRow(
    long firstSample,
    Instant start,
    int channel,
    String channelName,
    @Nullable Integer module,
    int samples,
    int missing,
    List<String> flags,
    Map<String, Double> shares,
    double mainsShare,
    double noise,
    double snr,
    @Nullable Long packets,
    @Nullable Long lostPackets) {}
