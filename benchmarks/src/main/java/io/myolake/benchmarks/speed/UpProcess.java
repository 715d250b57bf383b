package io.myolake.benchmarks.speed;

import io.myolake.benchmarks.Workspace;
import io.myolake.infra.Backlog;
import io.myolake.schemas.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** {@code up} in a process of its own, which has had a first session of each subject. */
final class UpProcess implements AutoCloseable {
  final CommandProcess up;
  final Map<String, String> kafka;
  final Backlog backlog;

  /** Takes the home's settings, and options for Java. */
  UpProcess(Path home, String settings, String javaOptions, Load load, int subjects)
      throws IOException, InterruptedException {
    Files.writeString(
        Files.createDirectories(home).resolve("settings.yaml"),
        settings + "\nhttp: {listen: '127.0.0.1:" + Workspace.freePort() + "'}\n");
    int port = Workspace.freePort();
    kafka = Map.of("bootstrap.servers", "127.0.0.1:" + port);
    up = new CommandProcess(home, javaOptions, List.of("up", "--kafka-port", String.valueOf(port)));
    try {
      up.await("ask (\\S+)/health");
      backlog = new Backlog(kafka);
      backlog.create(List.of(Topics.frames(Load.STUDY)), 4);
      load.send(kafka, subjects, 1, Bands.REFERENCE_SECONDS);
      backlog.await(left -> up.check());
    } catch (IOException | RuntimeException e) {
      up.close();
      throw e;
    }
  }

  @Override
  public void close() {
    backlog.close();
    up.close();
  }
}
