package io.myolake.schemas;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * How a block reached the agent from a live device.
 *
 * @param time when its last sample arrived
 * @param deviceMicros the device's own clock at its first sample
 * @param signalStrength the mean received strength, in dBm
 * @param lostPackets packets lost since the block before
 */
public record Reception(
    Instant time,
    @Nullable Long deviceMicros,
    @Nullable Float signalStrength,
    int packets,
    long lostPackets) {
  public Reception {
    Limits.checkTime("reception time", time);
    time = time.truncatedTo(ChronoUnit.MICROS);
  }
}
