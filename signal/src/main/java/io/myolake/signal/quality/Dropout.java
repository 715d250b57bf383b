package io.myolake.signal.quality;

import java.util.List;

/**
 * A run of samples that some channels miss.
 *
 * @param channels from 0: all whose run has this very start and end
 * @param lostPackets whether the link reported a loss with the block that ended it
 */
public record Dropout(
    long firstSample, long endSample, List<Integer> channels, boolean lostPackets) {}
