package io.myolake.signal.window;

import java.util.NavigableMap;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongUnaryOperator;

/**
 * What is known of a block besides its samples.
 *
 * @param micros from a sample's number to its time, in microseconds
 * @param celsius from a sample's number to the temperature then, or NaN
 * @param excitations the frequency in Hz at which impedance is measured from some of its samples on
 * @param packets received for it; 0 unless it came live
 * @param lostPackets since the block before
 */
public record Delivery(
    LongUnaryOperator micros,
    LongToDoubleFunction celsius,
    NavigableMap<Long, Double> excitations,
    int packets,
    long lostPackets) {}
