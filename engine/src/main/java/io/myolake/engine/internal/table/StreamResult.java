package io.myolake.engine.internal.table;

import java.time.Instant;

/** Something that {@code signal} has found in a stream, which makes one row. */
public record StreamResult<T>(StreamContext at, T value) {
  /** The time of one of the stream's samples. */
  public Instant timeOf(long sample) {
    return at.clock().timeOf(sample);
  }

  String channelName(int channel) {
    return at.stream().channels().get(channel);
  }
}
