package io.myolake.infra;

import io.myolake.infra.internal.Futures;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A process of the local cluster. It is started again when it dies, and ends when its parent does.
 */
final class ChildProcess implements Closeable {
  private static final Duration PAUSE = Duration.ofSeconds(2);
  private static final int STOP_SECONDS = 30;

  private final String name;
  private final Path folder;
  private final List<String> command = new ArrayList<>();
  private final Map<String, String> settings;
  private final Consumer<String> warnings;
  private Process process;
  private boolean closed;

  /**
   * Its log and its process id are in the folder. The settings go by a pipe, since some are secret.
   */
  ChildProcess(
      String name,
      String role,
      List<Path> classPath,
      String heap,
      Map<String, String> settings,
      Path folder,
      Consumer<String> warnings)
      throws IOException {
    this.name = name;
    this.folder = folder;
    this.settings = settings;
    this.warnings = warnings;
    command.addAll(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx" + heap,
            "-XX:+UseSerialGC",
            "-XX:+ExitOnOutOfMemoryError",
            "--add-opens=java.base/java.util=ALL-UNNAMED",
            "--add-opens=java.base/java.lang=ALL-UNNAMED"));
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(
            flag ->
                flag.matches(
                    "(-XX:[-+]?(Tier|\\w*Inline|CompileCommand|Unlock|Bytecode)|--add-exports|-Dmyolake.(logging|simd)).*"))
        .forEach(command::add);
    command.addAll(
        List.of(
            "-cp",
            classPath.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)),
            ChildMain.class.getName(),
            role));
    Files.deleteIfExists(log());
    process = start();
    Thread keeper = new Thread(this::keep, "myolake-" + name);
    keeper.setDaemon(true);
    keeper.start();
  }

  private Path log() {
    return folder.resolve(name + ".log");
  }

  private Process start() throws IOException {
    Process started =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log().toFile()))
            .start();
    try {
      Properties properties = new Properties();
      properties.putAll(settings);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      properties.store(bytes, null);
      DataOutputStream pipe = new DataOutputStream(started.getOutputStream());
      pipe.writeInt(bytes.size());
      bytes.writeTo(pipe);
      pipe.flush();
      Files.writeString(folder.resolve(name + ".pid"), started.pid() + "\n");
      return started;
    } catch (IOException e) {
      started.destroyForcibly();
      throw e;
    }
  }

  private synchronized @Nullable Process current() {
    return closed ? null : process;
  }

  private void keep() {
    for (Process running = current(); running != null; running = current()) {
      try {
        int status = Futures.await(running.onExit(), "wait for the " + name).exitValue();
        Futures.pause(PAUSE);
        synchronized (this) {
          if (!closed) {
            warnings.accept(
                "The "
                    + name
                    + " has ended with status "
                    + status
                    + ", and starts again. See "
                    + log());
            process = start();
          }
        }
      } catch (IOException e) {
        warnings.accept("Cannot start the " + name + ": " + e.getMessage());
      }
    }
  }

  @Override
  public void close() throws IOException {
    Process last;
    synchronized (this) {
      closed = true;
      last = process;
    }
    last.destroy();
    Futures.await(
        last.onExit().completeOnTimeout(last, STOP_SECONDS, TimeUnit.SECONDS), "stop the " + name);
    Futures.await(last.destroyForcibly().onExit(), "stop the " + name);
    Files.deleteIfExists(folder.resolve(name + ".pid"));
  }
}
