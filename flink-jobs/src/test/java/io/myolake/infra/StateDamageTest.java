package io.myolake.infra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.myolake.infra.internal.DamagedStateFile;
import io.myolake.infra.internal.StateCheck;
import io.myolake.infra.internal.StateCheck.Depth;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.util.Collector;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real checkpoints and savepoints, of a job so small that it needs no broker and no lake. */
@Tag("slow")
@Timeout(120)
class StateDamageTest {
  private static final Semaphore FAILURES = new Semaphore(0);
  private static EmbeddedFlink flink;

  @TempDir Path folder;

  private static final class Remembering extends KeyedProcessFunction<Long, Long, Long> {
    private static final long serialVersionUID = 1L;

    @Override
    public void processElement(Long value, Context context, Collector<Long> out) throws Exception {
      if (FAILURES.tryAcquire()) {
        throw new IOException("A task fails");
      }
      getRuntimeContext().getState(new ValueStateDescriptor<>("last", Types.LONG)).update(value);
    }
  }

  @BeforeAll
  static void start(@TempDir Path scratch) throws IOException {
    flink = EmbeddedFlink.start(3, scratch.resolve("scratch"));
  }

  @AfterAll
  static void stop() throws IOException {
    flink.close();
  }

  private static void addJob(StreamExecutionEnvironment environment) {
    environment
        .fromSequence(0, Long.MAX_VALUE - 1)
        .map(
            value -> {
              Thread.sleep(2);
              return value;
            })
        .keyBy(value -> value % 16, Types.LONG)
        .process(new Remembering())
        .sinkTo(new DiscardingSink<>());
  }

  private StateFolder state() {
    return new StateFolder(folder.resolve("the state %20"));
  }

  private RunningJob submit(String from, String backend, String interval) throws IOException {
    Map<String, String> options =
        Map.of(
            "state.backend.type",
            backend,
            "execution.checkpointing.incremental",
            "true",
            "execution.checkpointing.interval",
            interval,
            // All state goes to files of its own, as large state does.
            "execution.checkpointing.data-inline-threshold",
            "0");
    return flink.submit(
        new Launch(StateDamageTest::addJob, "", 1, state(), "kafka", options, from, true));
  }

  private List<Path> files(String part) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(Files::isRegularFile)
          .filter(file -> file.toString().contains(part))
          .sorted()
          .toList();
    }
  }

  private static void flip(Path file, int place) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[place] ^= 4;
    Files.write(file, bytes);
  }

  private void assertNamed(Path file, Depth depth, String reason) throws IOException {
    assertThat(StateCheck.damaged(state(), depth))
        .singleElement()
        .satisfies(damage -> assertThat(damage.path()).isEqualTo(file.toString()))
        .satisfies(damage -> assertThat(damage.reason()).containsPattern(reason));
  }

  private void assertEachDamageIsNamed(List<Path> files) throws IOException {
    Random random = new Random(1);
    assertThat(files).hasSizeGreaterThan(2);
    for (Path file : files) {
      byte[] sound = Files.readAllBytes(file);
      for (int place : List.of(0, random.nextInt(sound.length), sound.length - 1)) {
        flip(file, place);
        assertNamed(file, Depth.DEEP, "checksum|cannot be read");
        Files.write(file, Arrays.copyOf(sound, place));
        assertNamed(file, Depth.QUICK, "cut short|should have " + sound.length);
        Files.write(file, sound);
      }
      Files.delete(file);
      assertNamed(file, Depth.QUICK, "it is missing");
      Files.write(file, sound);
    }
    assertThat(StateCheck.damaged(state(), Depth.DEEP)).isEmpty();
  }

  @Test
  void aDamagedSavepointIsNamedRefusedAndSetAside() throws Exception {
    RunningJob job = submit(null, "hashmap", "20 ms");
    await().until(state()::hasState);
    for (int checks = 0; checks < 200; checks++) {
      assertThat(StateCheck.damaged(state(), Depth.DEEP)).as("beside the job").isEmpty();
    }
    job.stop();
    assertEachDamageIsNamed(files("savepoint-"));

    // As release 0.1.0 wrote it, with no checksums.
    Path metadata = files("_metadata").get(0);
    byte[] sound = Files.readAllBytes(metadata);
    int flinkBytes = ByteBuffer.wrap(sound).getInt(sound.length - 16);
    Files.write(metadata, Arrays.copyOf(sound, flinkBytes));
    assertThat(StateCheck.setAsideIfDamaged(state())).isEmpty();
    Files.write(metadata, Arrays.copyOf(sound, flinkBytes - 1));
    assertNamed(metadata, Depth.QUICK, "cut short");

    assertThatThrownBy(() -> submit(metadata.getParent().toString(), "hashmap", "1 h"))
        .hasMessageStartingWith("Cannot restore the job's state: " + metadata + " is damaged");
    assertThat(StateCheck.setAsideIfDamaged(state()))
        .extracting(DamagedStateFile::path)
        .containsExactly(metadata.toString());
    assertThat(state().hasState()).isFalse();
    assertThat(state().wasInterrupted()).isTrue();
    assertThat(StateCheck.damaged(state(), Depth.DEEP)).isEmpty();

    job = submit(null, "hashmap", "20 ms");
    await().until(state()::hasState);
    job.stop();
    assertThat(files("000001-")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hashmap", "rocksdb"})
  void noTaskAndNoJobGoesBackToADamagedCheckpoint(String backend) throws Exception {
    RunningJob job = submit(null, backend, "1 h");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> job.checkpoint() && (backend.equals("hashmap") || !files("shared").isEmpty()));
    await().ignoreExceptions().until(() -> files("_metadata").size() == 1);
    List<Path> files = Stream.concat(files("chk-").stream(), files("shared").stream()).toList();
    assertEachDamageIsNamed(files);

    Path file =
        files.stream().filter(each -> !each.endsWith("_metadata")).findFirst().orElseThrow();
    flip(file, (int) Files.size(file) - 1);
    FAILURES.release();
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> assertThatThrownBy(job::check).hasMessageContaining(file + " is damaged"));

    RunningJob next = submit(null, backend, "1 h");
    await()
        .untilAsserted(
            () -> assertThatThrownBy(next::check).hasMessageContaining(file + " is damaged"));
  }
}
