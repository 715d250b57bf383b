package io.myolake.runtime.internal.status;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.myolake.dashboard.Status;
import io.myolake.lakehouse.write.Progress;
import io.myolake.schemas.AgentReport;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.settings.Settings;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AlertRulesTest {
  private static final Instant NOW = Instant.parse("2026-05-01T12:00:00Z");
  private static final String LOG = Topics.log("c", Topics.frames("s"), 0);
  private static final AgentReport.Agent WELL = new AgentReport.Agent(0, 0, 1000, 1, 0);

  private final AlertRules rules = new AlertRules(Settings.NONE, NOW);

  /** By a clock that is stuck in 1970. */
  private static KafkaView.Heard heard(
      String subject, int reportAge, int frameAge, boolean ended, AgentReport.Agent agent) {
    AgentReport report =
        new AgentReport(
            new RecordingId("s", subject, "1", "r"),
            "myo",
            null,
            Instant.EPOCH,
            Instant.EPOCH.minusSeconds(frameAge),
            12,
            10,
            ended,
            0,
            99,
            agent);
    assertThat(AgentReport.decode(report.encode())).contains(report);
    return new KafkaView.Heard(report, NOW.minusSeconds(reportAge));
  }

  private List<String> alarms() {
    return rules.alarms().stream().map(alarm -> alarm.name() + ": " + alarm.message()).toList();
  }

  @Test
  void judgesDevicesByTheBrokersClock() {
    List<Status.Device> devices =
        rules.devices(
            new KafkaView.Reading(
                "c",
                List.of(),
                List.of(
                    heard("a", 5, 1, false, WELL),
                    heard("b", 5, 58, false, WELL),
                    heard("c", 4000, 0, true, new AgentReport.Agent(0, 0, 10, 10, 3)),
                    heard("d", 0, 0, false, new AgentReport.Agent(500, 0.6, 98, 2, 0)),
                    heard("e", 200_000, 0, true, new AgentReport.Agent(0, 0, 10, 10, 3)))),
            new Progress(Map.of(LOG, 90L), NOW),
            LakeFacts.NONE);

    assertThat(devices)
        .extracting(Status.Device::state)
        .containsExactly("recording", "silent", "ended", "recording", "ended");
    assertThat(devices.get(0))
        .extracting(
            Status.Device::lastFrame, Status.Device::unsentFrames, Status.Device::lagMessages)
        .containsExactly("2026-05-01T11:59:54Z", 2L, 10L);
    assertThat(alarms())
        .containsExactly(
            "samples-lost: A full spool has refused samples: s/c myo",
            "device-silent: A recording is open, but no frames come: s/b myo since 2026-05-01T11:58:57Z",
            "spool-filling: A spool is over 50 % full: s/d myo",
            "packet-loss: More than 1 % of packets are lost: s/d myo");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 50, 50, 50, ''",
    "50, 50, 50, 50, ''",
    "0, 50, 51, 50, lag",
    "60, 50, 60, 40, messages-lost"
  })
  void tellsABacklogFromAnOverdueOneAndFromALoss(
      long start, long stored, long recent, long lag, String alert) {
    KafkaView.Reading kafka =
        new KafkaView.Reading(
            "c", List.of(new KafkaView.Extent(LOG, "t-0", start, recent, 100)), List.of());

    assertThat(rules.topics(kafka, new Progress(Map.of(LOG, stored), NOW))).isEqualTo(lag);
    assertThat(rules.alarms().stream().map(Status.Alarm::name).collect(Collectors.joining()))
        .isEqualTo(alert);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{}",
        "{\"version\":2}",
        "{\"version\":1,\"study\":{\"a\":[1]}}",
        "{\"version\":1"
      })
  void whatIsNoReportIsPassedOver(String text) {
    assertThat(AgentReport.decode(text.getBytes(UTF_8))).isEmpty();
  }
}
