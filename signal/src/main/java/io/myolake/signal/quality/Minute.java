package io.myolake.signal.quality;

import java.util.Map;

/**
 * The quality of one channel in one minute of a recording. A number that does not apply is NaN.
 *
 * @param channel from 0
 * @param samples of the minute, missing ones included; fewer in the last
 * @param shares of the windows that end in the minute, for each flag of a channel; empty without
 *     any
 * @param mainsShare of the raw signal's power
 * @param noise the RMS of the filtered signal at its quietest
 * @param snr of its loudest against its quietest, in dB
 * @param packets received for the stream; 0, as are the lost ones, unless it came live
 */
public record Minute(
    long firstSample,
    int channel,
    int samples,
    int missing,
    Map<Flag, Double> shares,
    double mainsShare,
    double noise,
    double snr,
    long packets,
    long lostPackets) {}
