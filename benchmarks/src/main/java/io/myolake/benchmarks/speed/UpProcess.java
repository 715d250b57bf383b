package io.myolake.benchmarks.speed;

import io.myolake.benchmarks.Workspace;
import io.myolake.infra.Backlog;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.live.LiveForm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** {@code up} in a process of its own, which has had a first session of each subject. */
final class UpProcess implements AutoCloseable {
  final CommandProcess up;
  final Map<String, String> kafka;
  final Backlog backlog;

  /**
   * Its home is in the case's folder. But for its ports and the form, it has the settings that a
   * user gets.
   */
  UpProcess(BenchmarkContext bench, LiveForm form, Load load, int subjects)
      throws IOException, InterruptedException {
    Path home = Files.createDirectories(bench.folder().resolve("home"));
    Files.writeString(
        home.resolve("settings.yaml"),
        "live: {form: %s}%nhttp: {listen: '127.0.0.1:%d'}%n"
            .formatted(form.name().toLowerCase(Locale.ROOT), Workspace.freePort()));
    int port = Workspace.freePort();
    kafka = Map.of("bootstrap.servers", "127.0.0.1:" + port);
    List<String> args = new ArrayList<>(List.of("up", "--kafka-port", String.valueOf(port)));
    bench
        .option("maintain-every")
        .ifPresent(period -> args.addAll(List.of("--maintain-every", period)));
    up = new CommandProcess(home, args);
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
