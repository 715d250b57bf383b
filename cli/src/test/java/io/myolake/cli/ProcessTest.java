package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The command as processes of its own, which can be killed and can meet each other. */
@Tag("slow")
@Timeout(300)
class ProcessTest {
  @TempDir Path folder;
  private final List<Process> started = new ArrayList<>();

  @AfterEach
  void endProcesses() throws InterruptedException {
    for (Process process : started) {
      process.destroyForcibly().waitFor();
    }
  }

  private Process run(String log, Path files, String subject) throws IOException {
    started.add(
        Call.start(
            folder.resolve(log),
            "run",
            files,
            "--home",
            folder.resolve("home"),
            "--rate",
            200,
            "--subject",
            subject,
            "--start",
            "2026-03-01T09:00Z"));
    return started.get(started.size() - 1);
  }

  private boolean hasCheckpoint() {
    try (Stream<Path> files = Files.walk(folder.resolve("home/state"))) {
      return files.anyMatch(file -> file.endsWith("_metadata"));
    } catch (IOException | UncheckedIOException e) {
      return false;
    }
  }

  @Test
  void aKilledRunIsFinishedByTheNext() throws Exception {
    for (int file = 0; file < 4; file++) {
      Call.recording(folder.resolve("files/" + file + ".csv"), 200_000, file);
    }
    Process killed = run("killed.log", folder.resolve("files"), "p1");
    await()
        .atMost(Duration.ofMinutes(3))
        .pollInterval(Duration.ofMillis(10))
        .until(this::hasCheckpoint);
    assertThat(killed.destroyForcibly().waitFor()).isNotZero();

    assertThat(run("next.log", folder.resolve("files"), "p1").waitFor())
        .as(() -> log("next.log"))
        .isZero();
    assertThat(
            Call.sql(
                folder.resolve("home"),
                "select (select sum(blocks[1].samples) from frames), count(*), count(distinct (recording, first_sample)), (select count(*) from totals) from features"))
        .containsExactly("800000,79988,79988,4");
  }

  @Test
  void twoRunsOnOneHomeTakeTurnsAndShowNoFrameworkLogs() throws Exception {
    Path file = Call.recording(folder.resolve("a.csv"), 1000, 1);
    Process first = run("first.log", file, "p1");
    await().atMost(Duration.ofMinutes(1)).until(() -> Files.exists(folder.resolve("home/kafka")));
    Process second = run("second.log", file, "p2");
    assertThat(first.waitFor()).as(() -> log("first.log")).isZero();
    assertThat(second.waitFor()).as(() -> log("second.log")).isZero();
    assertThat(log("first.log")).startsWith("Home ").hasLineCount(8);
    assertThat(log("second.log")).startsWith("Another run is using ");
    assertThat(
            Call.sql(
                folder.resolve("home"),
                "select subject, count(*) from features group by all order by all"))
        .containsExactly("p1,97", "p2,97");
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "reads the sockets from /proc")
  void listensOnLoopbackAlone() throws Exception {
    Process process = run("run.log", Call.recording(folder.resolve("a.csv"), 1000, 1), "p1");
    Set<String> addresses = new HashSet<>();
    await()
        .atMost(Duration.ofMinutes(2))
        .until(
            () -> {
              addresses.addAll(listening(process.pid()));
              return !process.isAlive();
            });
    // The broker, its controller, and Flink's REST and blob servers; 0100007F is 127.0.0.1.
    assertThat(addresses)
        .hasSizeGreaterThanOrEqualTo(4)
        .allMatch(address -> address.matches("(0{16}FFFF0000)?0100007F:.*"));
  }

  private static List<String> listening(long pid) {
    List<String> addresses = new ArrayList<>();
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/" + pid + "/fd"))) {
      Set<String> sockets = new HashSet<>();
      for (Path descriptor : descriptors.toList()) {
        sockets.add(Files.readSymbolicLink(descriptor).toString());
      }
      for (Path table :
          Stream.of("/proc/net/tcp", "/proc/net/tcp6")
              .map(Path::of)
              .filter(Files::exists)
              .toList()) {
        Files.readAllLines(table).stream()
            .map(line -> line.strip().split(" +"))
            .filter(
                fields -> fields[3].equals("0A") && sockets.contains("socket:[" + fields[9] + "]"))
            .forEach(fields -> addresses.add(fields[1]));
      }
      return addresses;
    } catch (IOException | UncheckedIOException e) {
      // The process has closed a file meanwhile, or has ended.
      return List.of();
    }
  }

  private String log(String name) {
    try {
      return Files.readString(folder.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
