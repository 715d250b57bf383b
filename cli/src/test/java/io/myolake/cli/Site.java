package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.write.Progress;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.schemas.Topics;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/**
 * A whole installation in separate processes: PostgreSQL, S3, a broker, a JobManager, two
 * TaskManagers, and up.
 */
final class Site implements AutoCloseable {
  final Path folder;
  final Path home;
  final Outside outside;
  final String servers = "127.0.0.1:" + Call.freePort();
  final int flinkPort = Call.freePort();
  private final Daemon cluster;
  private Daemon up;

  Site(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    home = Files.createDirectories(folder.resolve("home"));
    outside = new Outside(folder);
    Files.writeString(
        Files.createDirectories(folder.resolve("machines")).resolve("settings.yaml"),
        "broker: {listen: '"
            + servers
            + "'}\nflink: {parallelism: 4, state: 's3://"
            + Outside.BUCKET
            + "/state'}\n"
            + store());
    cluster =
        new Daemon(
            folder,
            "cluster",
            "--bare",
            "--flink-port",
            flinkPort,
            "--home",
            folder.resolve("machines"));
    Files.writeString(home.resolve("password"), Outside.PASSWORD);
    setParallelism(2);
  }

  void awaitCluster() throws IOException {
    cluster.saying("Up, with no job");
  }

  private String store() {
    return "s3: {endpoint: 'http://127.0.0.1:"
        + outside.cable.port()
        + "', access-key: id, secret-key: "
        + Outside.PASSWORD
        + "}\n";
  }

  void setParallelism(int parallelism) throws IOException {
    Files.writeString(
        home.resolve("settings.yaml"),
        """
        kafka: {servers: '%s'}
        catalog: {uri: '%s', user: myolake, password: {file: password}, warehouse: 's3://%s/warehouse'}
        flink: {url: 'http://127.0.0.1:%d', state: 's3://%3$s/state', backend: rocksdb, parallelism: %d, checkpoint-every: 3s}
        http: {listen: '127.0.0.1:0'}
        """
                .formatted(servers, outside.uri(), Outside.BUCKET, flinkPort, parallelism)
            + store());
  }

  void start(Object... flags) throws IOException {
    up =
        new Daemon(
            folder,
            Stream.concat(
                    Stream.of("up", "--home", home, "--maintain-every", "2min"), Stream.of(flags))
                .toArray());
    up.saying("Up: ");
  }

  Daemon up() {
    return up;
  }

  Call call(Object... args) {
    return Call.of(Stream.concat(Stream.of(args), Stream.of("--home", home)).toArray());
  }

  Lake lake() throws IOException {
    return Lake.open(new HomeFolder(home, Settings.load(null, home, Map.of())).lake());
  }

  Admin admin() {
    return Admin.create(Map.of("bootstrap.servers", servers));
  }

  /** A process that the cluster command has started for this test. */
  ProcessHandle process(String name) throws IOException {
    return ProcessHandle.of(
            Long.parseLong(
                Files.readString(folder.resolve("machines/cluster/" + name + ".pid")).strip()))
        .orElseThrow();
  }

  /** Runs Flink's command line, with the JobManager's class path, and gives what it says. */
  String flink(Object... args) throws IOException, InterruptedException {
    List<String> own =
        List.of(
            Files.readString(Path.of("/proc/" + process("jobmanager").pid() + "/cmdline"))
                .split("\0"));
    List<String> command =
        new ArrayList<>(
            List.of(
                own.get(0),
                // As Flink's own script does.
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "-cp",
                own.get(own.indexOf("-cp") + 1),
                "org.apache.flink.client.cli.CliFrontend"));
    Stream.of(args).map(String::valueOf).forEach(command::add);
    Path configuration = Files.createDirectories(folder.resolve("flink"));
    Files.writeString(
        configuration.resolve("config.yaml"),
        "execution.target: remote\nrest.address: 127.0.0.1\nrest.port: " + flinkPort + "\n");
    ProcessBuilder client =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("flink.log").toFile());
    client.environment().put("FLINK_CONF_DIR", configuration.toString());
    int status = client.start().waitFor();
    String said = Files.readString(folder.resolve("flink.log"));
    assertThat(status).as(said).isZero();
    return said;
  }

  /** Kills it, and returns when another has taken its place. */
  void kill(String name) throws IOException {
    ProcessHandle victim = process(name);
    victim.destroyForcibly();
    await()
        .atMost(Daemon.PATIENCE)
        .ignoreExceptions()
        .until(() -> process(name).pid() != victim.pid());
  }

  /** Returns when the tables have all that Kafka has now. */
  void awaitCommit() throws Exception {
    Map<String, Long> ends = new HashMap<>();
    try (Admin admin = admin()) {
      String id = admin.describeCluster().clusterId().get();
      admin
          .listOffsets(
              partitions(admin).stream()
                  .collect(Collectors.toMap(each -> each, each -> OffsetSpec.latest())))
          .all()
          .get()
          .forEach(
              (partition, end) ->
                  ends.put(Topics.log(id, partition.topic(), partition.partition()), end.offset()));
    }
    try (Lake lake = lake()) {
      await()
          .atMost(Daemon.PATIENCE)
          .pollInterval(Duration.ofMillis(500))
          .pollInSameThread()
          .untilAsserted(
              () -> {
                Progress progress = Progress.of(lake);
                assertThat(ends)
                    .as(up.said())
                    .allSatisfy(
                        (log, end) -> assertThat(progress.of(log)).isGreaterThanOrEqualTo(end));
              });
    }
  }

  static List<TopicPartition> partitions(Admin admin) throws Exception {
    return admin.listTopics().names().get().stream()
        .filter(Topics.FRAMES.asMatchPredicate())
        .flatMap(
            topic -> IntStream.range(0, 4).mapToObj(number -> new TopicPartition(topic, number)))
        .toList();
  }

  @Override
  public void close() throws IOException {
    try (outside;
        cluster) {
      if (up != null) {
        up.close();
      }
      List<ProcessHandle> children = new ArrayList<>();
      for (String name : List.of("broker", "jobmanager", "taskmanager-1", "taskmanager-2")) {
        children.add(process(name));
      }
      cluster.close();
      await()
          .alias("children end with their parent")
          .atMost(Daemon.PATIENCE)
          .until(
              () ->
                  children.stream()
                      .noneMatch(child -> child.isAlive() && child.info().command().isPresent()));
    }
  }
}
