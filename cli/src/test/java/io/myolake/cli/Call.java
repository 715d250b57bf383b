package io.myolake.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myolake.benchmarks.Workspace;
import io.myolake.cli.internal.RootCommand;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;

/** One call of the command, in this process or in one of its own. */
record Call(int status, String out, String err) {
  static final Path ROOT = Path.of(System.getProperty("myolake.root"));

  static Call of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        RootCommand.execute(
            InputStream.nullInputStream(),
            out,
            new PrintWriter(err),
            Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Call(status, out.toString(), err.toString());
  }

  /** The rows of a query as CSV, without the header. */
  static List<String> sql(Path home, String query) {
    Call call = of("sql", "--home", home, "--format", "csv", query);
    assertThat(call.status).as(call.err).isZero();
    return call.out.lines().skip(1).toList();
  }

  /** Starts the command as a process whose two streams go to the log. */
  static Process start(Path log, Object... args) throws IOException {
    return start(Myolake.class, log, args);
  }

  static Process start(Class<?> main, Path log, Object... args) throws IOException {
    List<String> command = ChildJvm.command(main, log.getParent());
    Arrays.stream(args).map(String::valueOf).forEach(command::add);
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }

  /** A file of seeded counts in two channels, with a label. */
  static Path recording(Path file, int samples, long seed) throws IOException {
    Random random = new Random(seed);
    Files.createDirectories(file.getParent());
    return Files.writeString(
        file,
        IntStream.range(0, samples)
            .mapToObj(i -> random.nextInt(200) + "," + random.nextInt(200) + ",g" + i / 500 + "\n")
            .collect(Collectors.joining("", "a,b,label\n", "")));
  }

  Call succeeds() {
    assertThat(status).as(err).isZero();
    return this;
  }

  static int freePort() throws IOException {
    return Workspace.freePort();
  }

  /**
   * Waits for what only a command can tell, and leaves the processor to those who work meanwhile.
   */
  static ConditionFactory patiently() {
    return await()
        .atMost(Daemon.PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(700));
  }
}
