package io.myolake.dashboard;

import io.myolake.runtime.internal.status.StatusText;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A pipeline at one moment. Its JSON is a public format. Times are in ISO 8601, and what is not
 * known is null.
 *
 * @param health ok, warning or critical: the worst of its alerts
 * @param service running, starting, paused or stopping; down, or idle if up has never run
 * @param lagMessages in Kafka and not yet in the tables
 */
public record Status(
    int version,
    String time,
    String health,
    String service,
    @Nullable String job,
    List<Alarm> alerts,
    @Nullable Long lagMessages,
    @Nullable String lastCommit,
    Map<String, Long> rows,
    List<Device> devices,
    List<Stale> stale) {
  static final int VERSION = 1;

  /** An alert that holds. */
  public record Alarm(String name, String level, String message) {}

  /**
   * A subject's device of one kind and placement, as of its latest recording.
   *
   * @param state recording, silent or ended
   * @param lastFrame by the broker's clock
   * @param loss the share of packets, since its agent started
   * @param unsentFrames in the spool
   * @param lagMessages of its partition, up to its latest, that the tables lack
   */
  public record Device(
      String study,
      String subject,
      @Nullable String device,
      @Nullable String placement,
      String session,
      String recording,
      String state,
      String lastFrame,
      String lastReport,
      double loss,
      long refusedFrames,
      long spoolBytes,
      double spoolShare,
      long unsentFrames,
      long lagMessages) {}

  /** A recording whose derived rows reprocess would change. */
  public record Stale(
      String study, String subject, String session, String recording, String reason) {}

  /** On one line. */
  public String toJson() throws IOException {
    return StatusText.JSON.writeValueAsString(this);
  }
}
