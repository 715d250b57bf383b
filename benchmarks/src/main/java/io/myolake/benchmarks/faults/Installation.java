package io.myolake.benchmarks.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.benchmarks.Workspace;
import io.myolake.infra.Backlog;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.settings.Clients;
import io.myolake.settings.Settings;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A home, and the processes that run on it. */
final class Installation implements Closeable {
  private static final Duration PATIENCE = Duration.ofMinutes(6);

  final Path folder;
  final Path home;
  final Map<String, String> kafka;

  private final Campaign.Launcher launcher;
  private final List<Process> started = new CopyOnWriteArrayList<>();
  private final AtomicInteger logs = new AtomicInteger();
  private final int port = Workspace.freePort();
  private @Nullable Process up;

  /** What a command has said, on both streams. */
  record Ended(int status, String said) {}

  /** Something that is waited for. */
  interface Condition {
    boolean holds() throws IOException, InterruptedException;
  }

  /** The settings come after those that make the job commit each second. */
  Installation(Path folder, Campaign.Launcher launcher, String settings) throws IOException {
    this.folder = folder;
    this.launcher = launcher;
    home = Files.createDirectories(folder.resolve("home"));
    kafka =
        Map.of(
            "bootstrap.servers",
            "127.0.0.1:" + port,
            "max.block.ms",
            "3000",
            "request.timeout.ms",
            "3000",
            "delivery.timeout.ms",
            "6000",
            "default.api.timeout.ms",
            "3000");
    Files.writeString(
        home.resolve("settings.yaml"),
        "flink: {checkpoint-every: 1s}\nhttp: {listen: '127.0.0.1:0'}\n" + settings);
  }

  static void await(String what, Condition condition) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.holds()) {
      if (System.nanoTime() - deadline > 0) {
        throw new IOException(
            "Cannot go on: " + what + " takes over " + PATIENCE.toMinutes() + " minutes");
      }
      Thread.sleep(100);
    }
  }

  /** An empty one with its own catalog, in a folder of this one. */
  Installation another(String name) throws IOException {
    return new Installation(folder.resolve(name), launcher, "");
  }

  private Path nextLog(String command) {
    return folder.resolve("%03d-%s.log".formatted(logs.incrementAndGet(), command));
  }

  Process start(List<String> args) throws IOException {
    Process process = launcher.start(nextLog(args.get(0)), inTheHome(args));
    started.add(process);
    return process;
  }

  private List<String> inTheHome(List<String> args) {
    return Stream.concat(args.stream(), Stream.of("--home", home.toString())).toList();
  }

  /** Runs a command to its end. */
  Ended call(List<String> args) throws IOException, InterruptedException {
    Path log = nextLog(args.get(0));
    return new Ended(
        launcher.run(log, inTheHome(args)), new String(Files.readAllBytes(log), UTF_8));
  }

  /** The same for one that must succeed. */
  String succeed(List<String> args) throws IOException, InterruptedException {
    Ended ended = call(args);
    if (ended.status != 0) {
      throw new IOException(String.join(" ", args) + " has failed: " + ended.said);
    }
    return ended.said;
  }

  /** The service, which is started anew if it has ended, as systemd would. */
  synchronized Process up() throws IOException {
    if (up == null || !up.isAlive()) {
      up = start(List.of("up", "--kafka-port", String.valueOf(port), "--maintain-every", "5s"));
    }
    return up;
  }

  /** As kill -9. Nobody starts it again until the work is done. */
  synchronized void withoutUp(Condition work) throws IOException, InterruptedException {
    if (up != null) {
      up.destroyForcibly().waitFor();
    }
    await("the work without up", work);
  }

  /** Returns when the tables have all that Kafka has. */
  void awaitStored() throws IOException, InterruptedException {
    await(
        "the job",
        () -> {
          Process running = up();
          long deadline = System.nanoTime() + PATIENCE.toNanos() / 4;
          try (Backlog backlog = new Backlog(kafka)) {
            backlog.await(
                left -> {
                  if (!running.isAlive() || System.nanoTime() - deadline > 0) {
                    throw new IOException("Cannot wait any longer for this start of up");
                  }
                });
            return true;
          } catch (IOException e) {
            return false;
          }
        });
  }

  Lake lake() throws IOException {
    return Lake.open(
        LakeAddress.of(home.resolve("lake"), Clients.catalog(Settings.load(null, home, Map.of()))));
  }

  @Override
  public void close() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }
}
