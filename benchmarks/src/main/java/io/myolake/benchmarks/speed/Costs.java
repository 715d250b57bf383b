package io.myolake.benchmarks.speed;

import io.myolake.agent.kafka.FrameSender;
import io.myolake.benchmarks.Workspace;
import io.myolake.dashboard.StatusServer;
import io.myolake.infra.Backlog;
import io.myolake.schemas.FrameCodec;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Topics;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * What a live band costs in each process of the local cluster, in Kafka, in the job's state and in
 * the tables.
 */
public final class Costs {
  private static final int FRAME = 200;

  private Costs() {}

  /** The second half of the time is measured, when the compilers have done their work. */
  public static void run(int bands, int seconds, Consumer<String> out)
      throws IOException, InterruptedException {
    Path home = Files.createTempDirectory("myolake-costs").resolve("home");
    int port = Workspace.freePort();
    Bands load = new Bands(Modality.EMG, FRAME);
    Map<String, String> kafka = Map.of("bootstrap.servers", "127.0.0.1:" + port);
    long frames = (long) seconds * Bands.RATE / FRAME;
    long bytes = 0;
    Map<String, Duration> before = Map.of();
    try (CommandProcess cluster =
        new CommandProcess(
            home,
            List.of(
                "cluster",
                "--kafka-port",
                String.valueOf(port),
                "--flink-port",
                String.valueOf(Workspace.freePort()),
                "--maintain-every",
                "1d"))) {
      String url = cluster.await("ask (\\S+)/health");
      try (Backlog backlog = new Backlog(kafka);
          FrameSender sender = new FrameSender(kafka)) {
        backlog.create(List.of(Topics.frames(Load.STUDY)), 4);
        load.send(kafka, bands, 1, Bands.REFERENCE_SECONDS);
        backlog.await(left -> cluster.check());
        Instant start = Instant.now();
        for (long sequence = 0; sequence < frames; sequence++) {
          before = sequence == frames / 2 ? cpu(home, cluster) : before;
          Thread.sleep(
              Math.max(
                  0,
                  Duration.between(Instant.now(), start.plusMillis((sequence + 1) * FRAME))
                      .toMillis()));
          for (int band = 0; band < bands; band++) {
            sender.send(load.frame(band, 2, start, sequence, false));
          }
          bytes += FrameCodec.encode(load.frame(0, 2, start, sequence, false)).length;
        }
        sender.flush();
        out.accept(
            "%,d bands for %d s; %s messages not yet committed at the end"
                .formatted(bands, seconds, StatusServer.ask(url, Settings.NONE).lagMessages()));
        for (Map.Entry<String, Duration> each : cpu(home, cluster).entrySet()) {
          double cores =
              (double)
                      each.getValue()
                          .minus(before.getOrDefault(each.getKey(), Duration.ZERO))
                          .toMillis()
                  / (500.0 * seconds);
          out.accept("%-22s %.3f cores".formatted(each.getKey(), cores));
        }
        backlog.await(left -> {});
      }
    }
    CommandProcess.time(home, "maintain");
    double bandSeconds = (double) bands * (seconds + Bands.REFERENCE_SECONDS);
    out.accept(
        "%-22s %.1f kB/s a band".formatted("frames as sent", (double) bytes / 1e3 / seconds));
    Path tables = home.resolve("lake/warehouse/myolake");
    for (String table : List.of("frames", "features")) {
      out.accept(
          "%-22s %.1f kB/s a band"
              .formatted(
                  "table " + table,
                  BenchmarkContext.size(tables.resolve(table)) / 1e3 / bandSeconds));
    }
    out.accept(
        "%-22s %.1f kB/s a band"
            .formatted("all tables", BenchmarkContext.size(tables) / 1e3 / bandSeconds));
    out.accept(
        "%-22s %.0f kB a band"
            .formatted("savepoint", BenchmarkContext.size(home.resolve("state")) / 1e3 / bands));
    out.accept("The home is " + home);
  }

  private static Map<String, Duration> cpu(Path home, CommandProcess cluster) throws IOException {
    Map<String, Duration> times =
        new TreeMap<>(Map.of("service", cluster.handle().info().totalCpuDuration().orElseThrow()));
    for (String name : List.of("broker", "jobmanager", "taskmanager-1", "taskmanager-2")) {
      long pid = Long.parseLong(Files.readString(home.resolve("cluster/" + name + ".pid")).strip());
      times.merge(
          name.replaceFirst("-\\d", "s"),
          ProcessHandle.of(pid).orElseThrow().info().totalCpuDuration().orElseThrow(),
          Duration::plus);
    }
    return times;
  }
}
