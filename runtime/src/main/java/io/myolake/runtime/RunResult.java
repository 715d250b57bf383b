package io.myolake.runtime;

/**
 * What a run has done. Samples and windows are read back from the tables.
 *
 * @param stored recordings that are now whole and were not before
 * @param unchanged recordings that were there already
 * @param failed recordings that could not be read, were refused, or did not arrive whole
 * @param samples of one channel of each stream
 */
public record RunResult(
    int stored, int unchanged, int failed, long samples, long windows, long rejects) {}
