package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.schemas.Topics;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;

/** What is done to a site while agents send to it. Each returns when the cause has gone. */
enum Fault {
  KILL_AGENT((site, load, dice) -> load.kill("b")),
  KILL_BROKER((site, load, dice) -> site.kill("broker")),
  /**
   * The broker dies, and the topics that it does not force lose all that they had. PowerCutTest
   * shows that frames are forced.
   */
  POWER_CUT(
      (site, load, dice) -> {
        assertThat(
                new ProcessBuilder("kill", "-STOP", String.valueOf(site.process("broker").pid()))
                    .start()
                    .waitFor())
            .isZero();
        try (Stream<Path> files = Files.walk(site.folder.resolve("machines/kafka"))) {
          List<Path> unforced =
              files
                  .filter(
                      file ->
                          file.toString().matches(".*/myolake\\.(live|agents)\\.[^/]*/\\d+\\.log"))
                  .toList();
          assertThat(unforced).isNotEmpty();
          for (Path file : unforced) {
            Files.write(file, new byte[0]);
          }
        }
        site.kill("broker");
      }),
  KILL_TASK_MANAGER(
      (site, load, dice) -> {
        // One of them may be idle, so both have their turn.
        int first = dice.random.nextInt(2);
        site.kill("taskmanager-" + (1 + first));
        dice.pause();
        site.kill("taskmanager-" + (2 - first));
      }),
  KILL_JOB_MANAGER((site, load, dice) -> site.kill("jobmanager")),
  KILL_UP(
      (site, load, dice) -> {
        List<String> before = starts(site);
        site.up().close();
        dice.pause();
        site.start();
        assertThat(starts(site)).as("it finds the job running").isEqualTo(before);
      }),
  CATALOG_AWAY(
      (site, load, dice) -> {
        site.outside.stopDatabase();
        dice.outage(site);
        site.outside.startDatabase();
      }),
  STORE_AWAY(
      (site, load, dice) -> {
        site.outside.cable.pull();
        dice.outage(site);
        site.outside.cable.plugIn();
      }),
  /** The system refuses every write to a file, in the broker and in both TaskManagers. */
  FULL_DISK(
      (site, load, dice) -> {
        List<ProcessHandle> full =
            List.of(
                site.process("broker"),
                site.process("taskmanager-1"),
                site.process("taskmanager-2"));
        limitFiles(full, "1:");
        await()
            .alias("the broker gives up")
            .atMost(Daemon.PATIENCE)
            .until(() -> !full.get(0).isAlive());
        Thread.sleep(dice.outage.toMillis() / 3);
        limitFiles(full, "unlimited:");
      }),
  /** Kafka no longer has the messages that follow the savepoint. */
  OLDER_SAVEPOINT(
      (site, load, dice) -> {
        site.up().stop();
        site.outside.keys("state/").stream()
            .filter(key -> key.contains("/savepoint-"))
            .forEach(
                key ->
                    site.outside.copy(
                        key, "backup/" + load.session + key.substring(key.lastIndexOf('/'))));
        site.start();
        dice.pause();
        site.awaitCommit();
        site.up().stop();
        try (Admin admin = site.admin()) {
          admin
              .deleteRecords(
                  admin
                      .listConsumerGroupOffsets(Topics.GROUP)
                      .partitionsToOffsetAndMetadata()
                      .get()
                      .entrySet()
                      .stream()
                      .collect(
                          Collectors.toMap(
                              Map.Entry::getKey,
                              each -> RecordsToDelete.beforeOffset(each.getValue().offset()))))
              .all()
              .get();
        }
        site.start("--from", "s3://" + Outside.BUCKET + "/backup/" + load.session);
      }),
  LOST_CHECKPOINTS(
      (site, load, dice) -> {
        site.up().close();
        site.kill("jobmanager");
        site.outside.delete("state/");
        restart(site);
        assertThat(site.up().said()).contains("The job has no state");
      }),
  SNAPSHOTS_EXPIRE(
      (site, load, dice) -> {
        site.up().close();
        site.kill("jobmanager");
        site.call("maintain", "--keep", "0s").succeeds();
        try (Lake lake = site.lake()) {
          assertThat(lake.table(LakeTable.FRAMES).snapshots()).hasSize(1);
        }
        restart(site);
      }),
  RESCALE(
      (site, load, dice) -> {
        for (int parallelism : new int[] {1, 4, 2}) {
          site.up().stop();
          site.setParallelism(parallelism);
          site.start();
          dice.pause();
          site.awaitCommit();
        }
      });

  /** The seeded moments of a run, and the length of its outages. */
  record Dice(Random random, Duration outage) {
    void pause() throws InterruptedException {
      Thread.sleep(random.nextInt(4000));
    }

    void outage(Site site) throws InterruptedException {
      Thread.sleep(outage.toMillis());
      if (outage.toMinutes() > 0) {
        Call status = site.call("status");
        assertThat(status.status()).as(status.out()).isEqualTo(1);
        assertThat(status.out()).contains("lake-unreachable");
      }
    }
  }

  private interface Deed {
    void run(Site site, Load load, Dice dice) throws Exception;
  }

  private final Deed deed;

  Fault(Deed deed) {
    this.deed = deed;
  }

  void strike(Site site, Load load, Dice dice) throws Exception {
    dice.pause();
    deed.run(site, load, dice);
  }

  private static List<String> starts(Site site) {
    return site.outside.keys("state/").stream().filter(key -> key.endsWith("/started")).toList();
  }

  private static void restart(Site site) throws IOException {
    await()
        .atMost(Daemon.PATIENCE)
        .ignoreExceptions()
        .until(
            () -> {
              new Socket(InetAddress.getLoopbackAddress(), site.flinkPort).close();
              return true;
            });
    site.start();
  }

  private static void limitFiles(List<ProcessHandle> processes, String bytes)
      throws IOException, InterruptedException {
    for (ProcessHandle process : processes) {
      if (process.isAlive()) {
        new ProcessBuilder("prlimit", "--pid", String.valueOf(process.pid()), "--fsize=" + bytes)
            .start()
            .waitFor();
      }
    }
  }
}
