package io.myolake.runtime.internal.status;

import io.myolake.dashboard.Alert;
import io.myolake.dashboard.Status;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.upkeep.Withdrawal;
import io.myolake.lakehouse.write.Progress;
import io.myolake.schemas.AgentReport;
import io.myolake.schemas.RecordingId;
import io.myolake.settings.Numbers;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import io.myolake.training.internal.FailingModel;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns what has been seen into devices and alerts. */
public final class AlertRules {
  private static final int NAMED = 3;
  private static final long LOW_BYTES = 1_000_000_000;

  private final Settings settings;
  private final Instant now;
  private final List<Status.Alarm> alarms = new ArrayList<>();

  public AlertRules(Settings settings, Instant now) {
    this.settings = settings;
    this.now = now;
  }

  /** The critical ones first. */
  public List<Status.Alarm> alarms() {
    return alarms.stream().sorted(Comparator.comparing(Status.Alarm::level)).toList();
  }

  public void raise(Alert alert, @Nullable String message) {
    if (message != null) {
      alarms.add(new Status.Alarm(alert.toString(), alert.level(), message));
    }
  }

  private void raise(Alert alert, String what, Stream<?> concerned) {
    List<String> all = concerned.map(Object::toString).toList();
    if (!all.isEmpty()) {
      raise(
          alert,
          what
              + ": "
              + String.join("; ", all.subList(0, Math.min(NAMED, all.size())))
              + (all.size() > NAMED ? "; and " + (all.size() - NAMED) + " more" : ""));
    }
  }

  /**
   * Kafka must have been read before the progress, or messages that were stored and then deleted
   * would seem lost.
   */
  public long topics(KafkaView.Reading kafka, Progress progress) {
    raise(
        Alert.LAG,
        "Frames have waited in Kafka for more than " + settings.text(Property.ALERTS_LAG),
        kafka.extents().stream()
            .filter(each -> each.recent() > Math.max(each.start(), progress.of(each.log())))
            .map(KafkaView.Extent::name));
    raise(
        Alert.MESSAGES_LOST,
        "Kafka has deleted messages that the tables lack",
        kafka.extents().stream()
            .filter(each -> each.start() > progress.ofAnyGeneration(each.log()))
            .map(
                each ->
                    each.start() - progress.ofAnyGeneration(each.log()) + " of " + each.name()));

    return kafka.extents().stream()
        .mapToLong(
            each -> Math.max(0, each.end() - Math.max(each.start(), progress.of(each.log()))))
        .sum();
  }

  public List<Status.Device> devices(KafkaView.Reading kafka, Progress progress, LakeFacts facts) {
    Set<Subject> withdrawn =
        facts.withdrawals().stream().map(Withdrawal::subject).collect(Collectors.toSet());
    List<Status.Device> devices =
        kafka.reports().stream()
            .filter(heard -> !withdrawn.contains(Subject.of(heard.report().id())))
            .map(
                heard ->
                    device(
                        heard,
                        kafka.lag(heard.report(), progress),
                        facts.mended().names().containsKey(heard.report().id())))
            .sorted(Comparator.comparing(AlertRules::name))
            .toList();
    List<Status.Device> recent =
        devices.stream()
            .filter(
                device -> Instant.parse(device.lastReport()).isAfter(now.minus(LakeFacts.RECENT)))
            .toList();
    raise(
        Alert.SAMPLES_LOST,
        "A full spool has refused samples",
        recent.stream().filter(device -> device.refusedFrames() > 0).map(AlertRules::name));
    raise(
        Alert.DEVICE_SILENT,
        "A recording is open, but no frames come",
        devices.stream()
            .filter(device -> device.state().equals("silent"))
            .map(device -> name(device) + " since " + device.lastFrame()));
    raise(
        Alert.SPOOL_FILLING,
        "A spool is over " + percent(Property.ALERTS_SPOOL) + " full",
        recent.stream()
            .filter(
                device ->
                    device.spoolBytes() > 0
                        && 100 * device.spoolShare() > settings.number(Property.ALERTS_SPOOL))
            .map(AlertRules::name));
    raise(
        Alert.PACKET_LOSS,
        "More than " + percent(Property.ALERTS_LOSS) + " of packets are lost",
        devices.stream()
            .filter(
                device ->
                    device.state().equals("recording")
                        && 100 * device.loss() > settings.number(Property.ALERTS_LOSS))
            .map(AlertRules::name));
    return devices;
  }

  private String percent(Property property) {
    return Numbers.plain(settings.number(property)) + " %";
  }

  private Status.Device device(KafkaView.Heard heard, long lag, boolean mended) {
    AgentReport report = heard.report();
    AgentReport.Agent agent = report.agent();
    RecordingId id = report.id();
    String state =
        report.ended() || mended
            ? "ended"
            : heard.lastFrame().plus(settings.length(Property.ALERTS_SILENCE)).isBefore(now)
                ? "silent"
                : "recording";
    return new Status.Device(
        id.study(),
        id.subject(),
        report.device(),
        report.placement(),
        id.session(),
        id.name(),
        state,
        StatusText.time(heard.lastFrame()),
        StatusText.time(heard.time()),
        (double) agent.lostPackets() / (double) Math.max(1, agent.packets() + agent.lostPackets()),
        agent.refusedFrames(),
        agent.spoolBytes(),
        agent.spoolShare() > 0 ? Math.min(1, agent.spoolShare()) : 0,
        Math.max(0, report.accepted() - report.sent()),
        lag);
  }

  private static String name(Status.Device device) {
    return Stream.of(device.study() + "/" + device.subject(), device.device(), device.placement())
        .filter(Objects::nonNull)
        .collect(Collectors.joining(" "));
  }

  public void facts(LakeFacts facts) {
    raise(
        Alert.MESSAGES_LOST,
        "Messages were lost in the last day, and verify names the holes",
        facts.lost().stream());
    raise(
        Alert.MESSAGES_REJECTED,
        "Messages went to rejects in the last day",
        facts.rejected().stream());
    raise(
        Alert.STALE,
        "Features wait for reprocess --stale",
        facts.stale().stream()
            .map(
                each ->
                    String.join(
                        "/", each.study(), each.subject(), each.session(), each.recording())));
    raise(
        Alert.WITHDRAWAL_UNFINISHED,
        "Run withdraw again",
        facts.withdrawals().stream()
            .filter(each -> each.finished() == null)
            .map(Withdrawal::subject));
  }

  public void storage(StorageHealth storage) {
    raise(
        Alert.STORAGE_DAMAGED,
        "Stored files are damaged. verify names the recordings, and repair --yes repairs them",
        storage.damaged().stream());
    raise(
        Alert.ROWS_LOST,
        "Rows went with a damaged file in the last day, and verify names them",
        storage.lost().stream());
  }

  public void watch(Watchlist watchlist) {
    raise(
        Alert.NEEDS_CALIBRATION,
        "A model needs calibration: record labelled gestures, and retrain. model_health has the figures",
        watchlist.troubles().stream().filter(trouble -> !trouble.unmatched()));
    raise(
        Alert.MODEL_UNMATCHED,
        "A model gives no predictions, since new data has another recipe or other channels",
        watchlist.troubles().stream().filter(FailingModel::unmatched));
    if (settings.has(Property.BACKUP_TO)) {
      raise(
          Alert.BACKUP_OLD,
          "The backup in " + settings.text(Property.BACKUP_TO) + " is overdue",
          watchlist.backup(settings.text(Property.BACKUP_TO)).stream()
              .filter(
                  time ->
                      time.plus(Duration.ofHours(2L * settings.whole(Property.BACKUP_HOURS)))
                          .isBefore(now))
              .map(
                  time ->
                      time.equals(Instant.EPOCH)
                          ? "none has been made"
                          : "the last is of " + StatusText.time(time)));
    }
  }

  public void disk(Path home) {
    File folder = home.toFile();
    if (folder.exists()
        && folder.getUsableSpace() < Math.max(LOW_BYTES, folder.getTotalSpace() / 50)) {
      raise(
          Alert.DISK_LOW,
          "The disk of the home has " + folder.getUsableSpace() / 1_000_000 + " MB left");
    }
  }
}
