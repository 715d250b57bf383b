package io.myolake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A command in a process of its own, which runs until the test ends it. */
final class Daemon implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(4);
  private static final AtomicInteger COUNT = new AtomicInteger();

  private final Process process;
  private final Path log;

  Daemon(Path folder, Object... args) throws IOException {
    log = folder.resolve(COUNT.incrementAndGet() + "-" + args[0] + ".log");
    process = Call.start(log, args);
  }

  String said() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  /** Returns once it has said something. */
  Daemon saying(String words) throws IOException {
    await().atMost(PATIENCE).until(() -> !process.isAlive() || said().contains(words));
    assertThat(said()).contains(words);
    return this;
  }

  /** The first group of a pattern in what it has said. */
  String found(String pattern) throws IOException {
    Matcher matcher = Pattern.compile(pattern).matcher(said());
    assertThat(matcher.find()).as(said()).isTrue();
    return matcher.group(1);
  }

  /** Asks it to end, and requires success. */
  void stop() throws IOException, InterruptedException {
    process.destroy();
    assertThat(exitCode()).as(said()).isZero();
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Waits for it to end. */
  int exitCode() throws IOException, InterruptedException {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).as(said()).isTrue();
    return process.exitValue();
  }

  /** As kill -9. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
