package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.awaitility.Awaitility.await;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Breaks a site under load. Afterwards the frames must hold every accepted sample once, and the
 * derived rows must be those of an undisturbed run. The short form strikes one load several times;
 * infra/faults runs all.
 */
@Tag("slow")
class FaultTest {
  private static final String CHOSEN = System.getProperty("myolake.faults", "");
  private static final long SEED = Long.getLong("myolake.seed", 1);

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  static Path temporary;

  private static Path folder;
  private static Site site;
  private static Undisturbed undisturbed;

  @BeforeAll
  static void start() throws Exception {
    Outside.assumeInstalled();
    folder =
        CHOSEN.isEmpty()
            ? temporary
            : Files.createTempDirectory(Call.ROOT.resolve("cli/target"), "faults-");
    site = new Site(folder);
    undisturbed = new Undisturbed(folder.resolve("undisturbed"));
    site.awaitCluster();
    site.start();
  }

  @AfterAll
  static void stop() throws IOException {
    try (Site first = site;
        Undisturbed second = undisturbed) {
      if (first != null && second != null) {
        List<Path> logs;
        try (Stream<Path> files = Files.walk(folder, 3)) {
          logs = files.filter(file -> file.toString().matches(".*\\.log(\\.1)?")).toList();
        }
        assertThat(logs)
            .map(log -> log.getFileName().toString())
            .contains(
                "myolake.log",
                "broker.log",
                "jobmanager.log",
                "taskmanager-1.log",
                "taskmanager-2.log")
            .anyMatch(name -> name.endsWith("-up.log"));
        assertThat(site.up().said()).contains("Up: ");
        assertThat(logs).as("logs with a secret").filteredOn(FaultTest::hasSecret).isEmpty();
      }
    }
  }

  private static boolean hasSecret(Path log) {
    return Files.exists(log)
        && contentOf(log.toFile(), StandardCharsets.ISO_8859_1).contains(Outside.PASSWORD);
  }

  @TestFactory
  Stream<DynamicTest> nothingIsLostOrDoubled() {
    if (CHOSEN.isEmpty()) {
      return Stream.of(
          DynamicTest.dynamicTest(
              "short",
              () ->
                  underLoad(
                      "short",
                      Duration.ofSeconds(4),
                      Fault.KILL_BROKER,
                      Fault.KILL_AGENT,
                      Fault.CATALOG_AWAY,
                      Fault.KILL_TASK_MANAGER)));
    }
    Map<String, Executable> all = new LinkedHashMap<>();
    for (Fault fault : Fault.values()) {
      String name = fault.name().toLowerCase(Locale.ROOT).replace('_', '-');
      all.put(name, () -> underLoad(name, Duration.ofMinutes(1), fault));
    }
    all.put("kill-run", FaultTest::killRun);
    all.put("kill-rewrite", FaultTest::killRewrite);
    all.put("flink-run", FaultTest::flinkRun);
    all.put("late-upload", FaultTest::lateUpload);
    List<String> names = new ArrayList<>(all.keySet());
    Collections.shuffle(names, new Random(SEED));
    // Last, since status and verify name the loss from then on.
    all.put("retention", FaultTest::retention);
    names.add("retention");
    List<String> wanted = CHOSEN.equals("all") ? names : List.of(CHOSEN.split(","));
    assertThat(names).containsAll(wanted);
    AtomicBoolean intact = new AtomicBoolean(true);
    return wanted.stream()
        .map(
            name ->
                DynamicTest.dynamicTest(
                    name,
                    () -> {
                      Assumptions.assumeTrue(
                          intact.getAndSet(false),
                          "An earlier failure has left the site in an unknown state");
                      long began = System.nanoTime();
                      String outcome = "FAILED";
                      try {
                        all.get(name).execute();
                        intact.set(true);
                        outcome = "passed";
                      } finally {
                        System.out.printf(
                            "FAULT %-18s %s in %d s%n",
                            name, outcome, Duration.ofNanos(System.nanoTime() - began).toSeconds());
                      }
                    }));
  }

  private static Random random(String name) {
    return new Random(31 * SEED + name.hashCode());
  }

  /**
   * The subjects stay the same, so each session is corrected with what came through the faults
   * before.
   */
  private static void underLoad(String name, Duration outage, Fault... faults) throws Exception {
    Fault.Dice dice = new Fault.Dice(random(name), outage);
    try (Load load = new Load(site, "default", name, dice.random(), "a", "b")) {
      Thread.sleep(2000);
      site.awaitCommit();
      for (Fault fault : faults) {
        fault.strike(site, load, dice);
      }
      dice.pause();
      check(load);
    }
  }

  private static void check(Load load) throws Exception {
    load.finish();
    site.awaitCommit();
    try (Lake lake = site.lake()) {
      for (String subject : load.subjects()) {
        List<Frame> frames =
            Undisturbed.frames(lake, new Subject(load.study, subject), load.session);
        load.assertStored(subject, frames);
        undisturbed.store(frames);
      }
      undisturbed.assertSameAs(lake, "session = '" + load.session + "'");
    }
    assertThat(site.call("verify").out())
        .contains("nothing is missing or doubled")
        .doesNotContain("waiting");
  }

  /**
   * Flink's own client takes the job over with its jar and no state, as an operator would, and up
   * takes it back.
   */
  private static void flinkRun() throws Exception {
    Path jar = folder.resolve("job.jar");
    site.call("job-jar", jar).succeeds();
    Path settings = site.home.resolve("settings.yaml");
    String own = Files.readString(settings);
    try (Load load = new Load(site, "default", "flink-run", random("jar"), "a", "b")) {
      site.up().stop();
      String job =
          site.flink(
                  "run",
                  "--detached",
                  "--parallelism",
                  2,
                  "-Dexecution.checkpointing.dir=s3://" + Outside.BUCKET + "/others",
                  jar,
                  "--settings",
                  settings)
              .replaceFirst("(?s).*JobID (\\w+).*", "$1");
      Files.writeString(settings, own.replace("flink: {", "flink: {submit: false, "));
      site.start();
      site.awaitCommit();
      assertThat(site.call("status").out()).contains("job running");
      assertThat(site.call("withdraw", "a", "--yes").err())
          .contains("Cannot withdraw while the job is running");
      site.up().stop();
      site.flink("cancel", job);
      Files.writeString(settings, own);
      site.start();
      check(load);
    }
  }

  private static void killRun() throws Exception {
    Random random = random("run");
    Path file = Load.recording(folder.resolve("run.csv"), 3600 * Load.RATE, random);
    Object[] run = {
      "run",
      file,
      "--rate",
      Load.RATE,
      "--study",
      "files",
      "--subject",
      "c",
      "--session",
      "run",
      "--home",
      site.home
    };
    try (Daemon first = new Daemon(folder, run);
        Admin admin = site.admin()) {
      await()
          .atMost(Daemon.PATIENCE)
          .pollInterval(Duration.ofMillis(20))
          .until(() -> admin.listTopics().names().get().contains(Topics.frames("files")));
      Thread.sleep(500 + random.nextInt(1000));
      assertThat(first.said()).doesNotContain("Stored");
    }
    Call.of(run).succeeds();
    try (Lake lake = site.lake()) {
      List<Frame> frames = Undisturbed.frames(lake, new Subject("files", "c"), "run");
      assertThat(Load.assertSamples(file, frames)).isEqualTo(3600 * Load.RATE);
      undisturbed.store(frames);
      undisturbed.assertSameAs(lake, "session = 'run'");
    }
    site.call("verify").succeeds();
  }

  /**
   * Upkeep dies again and again while it rewrites landed files, beside the job. Then the cluster
   * reprocesses them.
   */
  private static void killRewrite() throws Exception {
    Random random = random("rewrite");
    StringBuilder manifest = new StringBuilder("file,subject\n");
    for (int subject = 0; subject < 30; subject++) {
      manifest.append(
          Load.recording(folder.resolve("many-" + subject + ".csv"), 40 * Load.RATE, random)
              + ",m"
              + subject
              + "\n");
    }
    try (Load load = new Load(site, "default", "beside", random, "a", "b")) {
      site.call(
              "run",
              "--manifest",
              Files.writeString(folder.resolve("many.csv"), manifest),
              "--rate",
              Load.RATE,
              "--session",
              "many")
          .succeeds();
      for (String table : List.of("recordings", "frames", "features")) {
        try (Lake lake = site.lake()) {
          String data =
              lake.table(LakeTable.valueOf(table.toUpperCase(Locale.ROOT)))
                      .location()
                      .replace("s3://" + Outside.BUCKET + "/", "")
                  + "/data/";
          Callable<Long> parted =
              () ->
                  site.outside.keys(data).stream()
                      .filter(key -> !key.matches(".*(-log.*|-merged.parquet)"))
                      .count();
          long goal = parted.call() + 1 + random.nextInt(10);
          try (Daemon maintain = new Daemon(folder, "maintain", "--home", site.home)) {
            await()
                .atMost(Daemon.PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> parted.call() >= goal || !maintain.isAlive());
          }
        }
      }
      site.call("maintain").succeeds();
      check(load);
    }
    try (Lake lake = site.lake()) {
      for (int subject = 0; subject < 30; subject++) {
        List<Frame> frames =
            Undisturbed.frames(lake, new Subject("default", "m" + subject), "many");
        assertThat(Load.assertSamples(folder.resolve("many-" + subject + ".csv"), frames))
            .isEqualTo(40 * Load.RATE);
        undisturbed.store(frames);
      }
      undisturbed.assertSameAs(lake, "session = 'many'");
      assertThat(site.call("reprocess", "--session", "many").succeeds().err())
          .contains("of the cluster's slots");
      undisturbed.assertSameAs(lake, "session = 'many'");
    }
  }

  /** A band that was offline 30 days ago is emptied after its wearer has had another session. */
  private static void lateUpload() throws Exception {
    Random random = random("late");
    Path file = Load.recording(folder.resolve("old.csv"), 60 * Load.RATE, random);
    Subject subject = new Subject("default", "d");
    try (Load today = new Load(site, "default", "today", random, "d")) {
      Thread.sleep(20_000);
      today.finish();
      site.awaitCommit();
    }
    Recording old =
        Spools.fill(
            folder.resolve("old-spool"),
            file,
            Load.RATE,
            new RecordingId("default", "d", "long ago", "r"),
            Instant.now().minus(Duration.ofDays(30)));
    Call.of(
            "agent",
            "--drain",
            "--spool",
            folder.resolve("old-spool"),
            "--kafka",
            site.servers,
            "--home",
            folder.resolve("edge-d"))
        .succeeds();
    site.awaitCommit();

    await()
        .atMost(Daemon.PATIENCE.multipliedBy(2))
        .pollInterval(Duration.ofSeconds(2))
        .until(() -> site.call("status").out().contains("default/d/today"));
    site.call("reprocess", "--stale").succeeds();
    try (Lake lake = site.lake()) {
      List<Frame> frames = Undisturbed.frames(lake, subject, old.id().session());
      assertThat(Load.assertSamples(file, frames)).isEqualTo(60 * Load.RATE);
      undisturbed.store(frames);
      undisturbed.store(Undisturbed.frames(lake, subject, "today"));
      undisturbed.assertSameAs(lake, "subject = 'd'");
    }
    site.call("verify").succeeds();
  }

  /**
   * These frames are gone for good, so what counts is that each command says so, and that the rest
   * arrives.
   */
  private static void retention() throws Exception {
    try (Load load = new Load(site, "brief", "retention", random("retention"), "e");
        Admin admin = site.admin()) {
      Thread.sleep(3000);
      site.awaitCommit();
      site.up().stop();
      ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, Topics.frames("brief"));
      for (AlterConfigOp.OpType step :
          List.of(AlterConfigOp.OpType.SET, AlterConfigOp.OpType.DELETE)) {
        admin
            .incrementalAlterConfigs(
                Map.of(
                    topic,
                    Stream.of("retention.ms", "segment.ms")
                        .map(name -> new AlterConfigOp(new ConfigEntry(name, "1000"), step))
                        .toList()))
            .all()
            .get();
        await()
            .atMost(Daemon.PATIENCE)
            .until(() -> site.call("status").out().contains("messages-lost"));
      }
      site.start();
      load.finish();
      site.awaitCommit();
    }
    String hole =
        Call.sql(
                site.home,
                "select min(n) || ' to ' || max(n), count(*) from range(1000) t(n) where n not in (select sequence from frames where study = 'brief') and n < (select sequence from frames where study = 'brief' and last)")
            .get(0);
    Call verify = site.call("verify", "--study", "brief");
    assertThat(verify.status()).isEqualTo(1);
    assertThat(verify.out())
        .contains(
            "frames " + hole.split(",")[0],
            "Kafka has deleted " + hole.split(",")[1] + " messages",
            "2 faults");
    await()
        .atMost(Daemon.PATIENCE.multipliedBy(2))
        .pollInterval(Duration.ofSeconds(2))
        .until(() -> site.call("status").out().contains("Messages were lost in the last day"));
  }
}
