package io.myolake.dashboard;

import io.myolake.runtime.internal.status.Watchlist;
import io.myolake.settings.Numbers;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;

/** A status in Prometheus's text format. */
final class Metrics {
  static final String TYPE = "text/plain; version=0.0.4; charset=utf-8";

  /**
   * Beyond this, only the counts by state are given, so that a monitor is not flooded with series.
   */
  static final int MOST_DEVICES = 5000;

  private final StringBuilder text = new StringBuilder();

  private Metrics() {}

  static String of(Status status, List<Watchlist.ModelTrouble> models) {
    Metrics metrics = new Metrics();
    metrics.pipeline(status);
    metrics.models(models);
    if (status.devices().size() <= MOST_DEVICES) {
      metrics.devices(status.devices());
    }
    return metrics.text.toString();
  }

  private void pipeline(Status status) {
    gauge("job_running", "1 while the Flink job runs");
    sample("job_running", "running".equals(status.job()) ? 1 : 0);
    gauge("alert", "1 while the alert holds");
    for (Alert alert : Alert.values()) {
      sample(
          "alert",
          status.alerts().stream().anyMatch(alarm -> alarm.name().equals(alert.toString())) ? 1 : 0,
          "name",
          alert.toString(),
          "level",
          alert.level());
    }
    if (status.lagMessages() != null) {
      gauge("lag_messages", "Messages in Kafka that the tables lack");
      sample("lag_messages", (double) status.lagMessages());
    }
    if (status.lastCommit() != null) {
      gauge("last_commit_timestamp_seconds", "When the job last committed");
      sample("last_commit_timestamp_seconds", seconds(status.lastCommit()));
    }
    gauge("rows", "Rows in a table");
    status.rows().forEach((table, rows) -> sample("rows", (double) rows, "table", table));
    gauge("stale_recordings", "Recordings that wait for reprocess");
    sample("stale_recordings", status.stale().size());
    gauge("devices", "Devices by the state of their latest recording");
    for (String state : List.of("recording", "silent", "ended")) {
      sample(
          "devices",
          (double) status.devices().stream().filter(device -> device.state().equals(state)).count(),
          "state",
          state);
    }
  }

  private void models(List<Watchlist.ModelTrouble> models) {
    gauge(
        "model_needs_calibration",
        "1 for each subject whose latest session a promoted model has decayed in");
    models.stream()
        .filter(each -> !each.unmatched())
        .limit(MOST_DEVICES)
        .forEach(
            each ->
                sample(
                    "model_needs_calibration",
                    1,
                    "study",
                    each.study(),
                    "subject",
                    each.subject(),
                    "model",
                    each.name()));
  }

  private void devices(List<Status.Device> devices) {
    each(
        devices,
        "device_last_frame_timestamp_seconds",
        "When its agent last accepted a frame",
        device -> seconds(device.lastFrame()));
    each(
        devices,
        "device_loss_ratio",
        "The share of packets lost since its agent started",
        Status.Device::loss);
    each(
        devices,
        "device_spool_bytes",
        "Bytes that wait in its spool",
        device -> (double) device.spoolBytes());
    each(
        devices,
        "device_lag_messages",
        "Messages up to its latest that the tables lack",
        device -> (double) device.lagMessages());
  }

  private void each(
      List<Status.Device> devices,
      String name,
      String help,
      ToDoubleFunction<Status.Device> value) {
    gauge(name, help);
    for (Status.Device device : devices) {
      sample(
          name,
          value.applyAsDouble(device),
          "study",
          device.study(),
          "subject",
          device.subject(),
          "device",
          Objects.toString(device.device(), ""),
          "placement",
          Objects.toString(device.placement(), ""));
    }
  }

  private static double seconds(String time) {
    return (double) Instant.parse(time).getEpochSecond();
  }

  private void gauge(String name, String help) {
    text.append("# HELP myolake_")
        .append(name)
        .append(' ')
        .append(help)
        .append(".\n# TYPE myolake_")
        .append(name)
        .append(" gauge\n");
  }

  /** The labels are names and values in turn. */
  private void sample(String name, double value, String... labels) {
    StringJoiner pairs = new StringJoiner(",", "{", "}").setEmptyValue("");
    for (int i = 0; i < labels.length; i += 2) {
      pairs.add(
          labels[i]
              + "=\""
              + labels[i + 1].replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n")
              + '"');
    }
    text.append("myolake_")
        .append(name)
        .append(pairs)
        .append(' ')
        .append(Numbers.plain(value))
        .append('\n');
  }
}
