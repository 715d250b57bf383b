package io.myolake.benchmarks.faults;

import static java.util.Objects.requireNonNullElse;

import io.myolake.benchmarks.Workspace;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A PostgreSQL of one's own on loopback, with the user myolake. */
public final class Postgresql implements Closeable {
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  private final Path programs =
      programs().orElseThrow(() -> new IOException("Cannot start PostgreSQL: it is not installed"));
  private final Path data = Files.createTempDirectory("myolake-postgresql");
  private final int port = Workspace.freePort();
  private final Path log;
  private final String password;
  private @Nullable Process server;

  /** Makes an empty database, and starts it. */
  public Postgresql(Path log, String password) throws IOException, InterruptedException {
    this.log = log;
    this.password = password;
    Path secret = Files.writeString(data.resolve("password"), password);
    if (ROOT) {
      Files.setOwner(
          data,
          data.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
    }
    if (run(
                "initdb",
                "--no-sync",
                "--auth=scram-sha-256",
                "--username=myolake",
                "--encoding=UTF8",
                "--no-locale",
                "--pwfile=" + secret)
            .waitFor()
        != 0) {
      throw new IOException("Cannot make a database: see " + log);
    }
    start();
  }

  /** The folder of the server's programs, which Debian keeps off the path. */
  public static Optional<Path> programs() {
    return Stream.concat(
            Stream.of(requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]))
                .map(version -> version.toPath().resolve("bin")),
            Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv().getOrDefault("PATH", ""))
                .map(Path::of))
        .filter(folder -> Files.isExecutable(folder.resolve("initdb")))
        .findFirst();
  }

  /** PostgreSQL does not run as root. */
  private Process run(String program, String... args) throws IOException {
    List<String> command =
        new ArrayList<>(
            ROOT
                ? List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups")
                : List.of());
    command.addAll(
        List.of(programs.resolve(program).toString(), "-D", data.resolve("cluster").toString()));
    command.addAll(List.of(args));
    return new ProcessBuilder(command)
        .directory(data.toFile())
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
        .start();
  }

  /** The server's. */
  public int port() {
    return port;
  }

  /** The address of the database at a port: its own, or one that leads there. */
  public static String uri(int at) {
    return "jdbc:postgresql://127.0.0.1:" + at + "/postgres";
  }

  /** Returns when it answers. */
  public void start() throws IOException, InterruptedException {
    server = run("postgres", "-h", "127.0.0.1", "-p", String.valueOf(port), "-k", "");
    while (true) {
      try {
        DriverManager.getConnection(uri(port), "myolake", password).close();
        return;
      } catch (SQLException e) {
        if (server.waitFor(100, TimeUnit.MILLISECONDS)) {
          throw new IOException("Cannot start PostgreSQL: see " + log, e);
        }
      }
    }
  }

  /** Without a checkpoint, as in a crash. */
  public void stop() throws IOException {
    if (server != null) {
      run("pg_ctl", "stop", "--mode=immediate").onExit().join();
      server.onExit().join();
    }
  }

  @Override
  public void close() throws IOException {
    stop();
    Workspace.delete(data);
  }
}
