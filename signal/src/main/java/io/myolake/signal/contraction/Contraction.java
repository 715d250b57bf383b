package io.myolake.signal.contraction;

import io.myolake.signal.quality.Flag;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A contraction, as one EMG stream shows it. Samples count from the start of the recording.
 *
 * @param offsetSample the first after it
 * @param peak the highest RMS over 100 ms of any channel, in the stream's unit
 * @param peakChannel from 0
 * @param label that of most of its windows
 * @param flags those of its windows that cast doubt on it
 * @param complete false if it was cut short by a gap, the recording's end or the longest length
 * @param medianFrequency at its onset by the fatigue trend, in Hz; NaN unless it is a long hold
 * @param fatigueSlope of the median frequency, in Hz a second; NaN likewise
 * @param modalities those that show it, the stream's own first
 */
public record Contraction(
    long onsetSample,
    long offsetSample,
    long peakSample,
    double peak,
    int peakChannel,
    @Nullable String label,
    Set<Flag> flags,
    boolean complete,
    double medianFrequency,
    double fatigueSlope,
    List<String> modalities) {}
