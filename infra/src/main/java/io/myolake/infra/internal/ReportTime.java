package io.myolake.infra.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/**
 * When the broker first took an agent's report. A copy has that in a header, or a device that has
 * long been silent would seem alive.
 */
public final class ReportTime {
  private static final String HEADER = "myolake.heard";

  private ReportTime() {}

  static Header header(long millis) {
    return new RecordHeader(HEADER, ByteBuffer.allocate(Long.BYTES).putLong(millis).array());
  }

  /** In milliseconds, from a message's headers and timestamp. */
  public static long of(Header[] headers, long timestamp) {
    return Arrays.stream(headers)
        .filter(
            header ->
                header.key().equals(HEADER)
                    && header.value() != null
                    && header.value().length == Long.BYTES)
        .mapToLong(
            header -> Math.max(0, Math.min(timestamp, ByteBuffer.wrap(header.value()).getLong())))
        .findFirst()
        .orElse(timestamp);
  }
}
