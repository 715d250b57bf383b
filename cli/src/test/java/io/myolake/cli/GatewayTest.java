package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.Subject;
import io.myolake.schemas.Frame;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One agent for several bands. */
@Tag("slow")
class GatewayTest {
  @TempDir Path folder;

  private Path list(String text) throws IOException {
    return Files.writeString(folder.resolve("ward.csv"), text);
  }

  /** The samples of all bands that are on the disk. */
  private static long accepted(Path home) throws IOException {
    String bands = Call.of("agent", "--send", "status", "--home", home).succeeds().out();
    return new ObjectMapper().readTree(bands).get(0).get("accepted_samples").path("emg").asLong();
  }

  @Test
  void recordsEachBandWithItsOwnOrdersAndLosesNothingInAKill() throws Exception {
    Path home = Files.createDirectories(folder.resolve("home"));
    Files.writeString(home.resolve("settings.yaml"), "kafka: {partitions: 3}");
    Load.recording(folder.resolve("a.csv"), 200 * Load.RATE, new Random(1));
    Load.recording(folder.resolve("b.csv"), 200 * Load.RATE, new Random(2));
    Path list =
        list("subject,placement,replay\nAnn Lee,left,a.csv\nAnn Lee,right,b.csv\nAnn,,a.csv\n");
    try (Daemon gateway =
        new Daemon(
            folder,
            "agent",
            "--gateway",
            list,
            "--rate",
            Load.RATE,
            "--session",
            "1",
            "--speed",
            3,
            "--offline",
            "--home",
            home)) {
      gateway.saying("of subject Ann,");
      Call.of("agent", "--send", "@Ann event stood up", "--home", home).succeeds();
      assertThat(Call.of("agent", "--send", "@Bob stop", "--home", home).err())
          .contains("Unknown subject");
      // An event is safe from a kill only once a later frame is.
      long before = accepted(home);
      Call.patiently().until(() -> accepted(home) >= before + 10_000);
    }

    Call.of("agent", "--drain", "--home", home).succeeds();

    assertThat(Call.sql(home, "select count(*), sum(samples) >= 10000 from totals"))
        .containsExactly("3,true");
    assertThat(Call.sql(home, "select subject, event from events")).containsExactly("Ann,stood up");
    try (Lake lake = Lake.open(home.resolve("lake"))) {
      List<Frame> frames = Undisturbed.frames(lake, new Subject("default", "Ann Lee"), "1");
      for (Map.Entry<String, String> arm : Map.of("left", "a.csv", "right", "b.csv").entrySet()) {
        assertThat(
                Load.assertSamples(
                    folder.resolve(arm.getValue()),
                    frames.stream()
                        .filter(frame -> arm.getKey().equals(frame.recording().placement()))
                        .toList()))
            .isPositive();
      }
    }
    assertThat(home.resolve("kafka/myolake.agents.default-2"))
        .as("a topic that the agent has made")
        .exists();
    assertThat(home.resolve("kafka/myolake.agents.default-3")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "subject,device,prot/a,open,listen://:7001 | ward.csv:1: skipped the column \"prot\"",
        "subject,port/a,listen://:7001 | ward.csv:2: Missing device",
        "device,port/open,listen://:7001 | ward.csv:2: Missing --subject",
        "subject,device,port/a,open,listen://:7001/b,open,listen://:7001 | ward.csv:3: Invalid port: line 2 has it too",
        "subject,device,port/a,open,listen://:7001/a,open,listen://:7002 | ward.csv:3: Invalid subject: line 2 has them too",
        "subject,device,port | Invalid list of 0 bands"
      })
  void aWrongListIsRefusedWithItsLine(String lines, String error) throws IOException {
    Call call =
        Call.of(
            "agent",
            "--gateway",
            list(lines.replaceAll("(?<![:/])/", "\n") + "\n"),
            "--offline",
            "--home",
            folder.resolve("home"));

    assertThat(call.err()).contains(error);
    assertThat(call.status()).isEqualTo(2);
  }
}
