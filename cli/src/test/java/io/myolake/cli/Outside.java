package io.myolake.cli;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Object;

/** A PostgreSQL and an S3 of the test's own, on loopback. Either can be taken away for a while. */
final class Outside implements AutoCloseable {
  static final String BUCKET = "study";
  static final String PASSWORD = "not-for-any-log";

  private final Path programs = postgresql().orElseThrow();
  private final Path data = Files.createTempDirectory("myolake-postgresql");
  private final int databasePort = Call.freePort();
  private final Path folder;
  private final Process moto;
  private final S3Client s3;
  private Process database;

  /** The store keeps its objects in memory, so it is the way to it that goes. */
  final Cable cable;

  Outside(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    int port = Call.freePort();
    moto =
        start(
            "moto",
            List.of(
                Needs.onPath("moto_server").orElseThrow().toString(),
                "--host",
                "127.0.0.1",
                "--port",
                String.valueOf(port)));
    cable = new Cable(port);
    s3 =
        S3Client.builder()
            .endpointOverride(URI.create("http://127.0.0.1:" + port))
            .forcePathStyle(true)
            .region(Region.US_EAST_1)
            .credentialsProvider(
                StaticCredentialsProvider.create(AwsBasicCredentials.create("id", PASSWORD)))
            .build();
    try {
      Path secret = Files.writeString(data.resolve("password"), PASSWORD);
      if (isRoot()) {
        Files.setOwner(
            data,
            data.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
      }
      assertThat(
              start(
                      "initdb",
                      asOwner(
                          "initdb",
                          "--no-sync",
                          "--auth=scram-sha-256",
                          "--username=myolake",
                          "--encoding=UTF8",
                          "--no-locale",
                          "--pwfile=" + secret))
                  .waitFor())
          .isZero();
      startDatabase();
      await()
          .atMost(Daemon.PATIENCE)
          .ignoreExceptions()
          .until(() -> s3.createBucket(bucket -> bucket.bucket(BUCKET)) != null);
    } catch (IOException | RuntimeException | AssertionError e) {
      close();
      throw e;
    }
  }

  static void assumeInstalled() {
    Needs.met(
        postgresql().isPresent()
            && Needs.onPath("moto_server").isPresent()
            && Needs.onPath("prlimit").isPresent(),
        "PostgreSQL, moto_server and prlimit");
  }

  /** Debian keeps the server's programs off the path. */
  private static Optional<Path> postgresql() {
    return Stream.of(requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]))
        .map(version -> version.toPath().resolve("bin/initdb"))
        .filter(Files::isExecutable)
        .findFirst()
        .or(() -> Needs.onPath("initdb"))
        .map(Path::getParent);
  }

  private static boolean isRoot() {
    return System.getProperty("user.name").equals("root");
  }

  /** PostgreSQL does not run as root. */
  private List<String> asOwner(String program, String... args) {
    List<String> command =
        new ArrayList<>(
            isRoot()
                ? List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups")
                : List.of());
    command.addAll(
        List.of(programs.resolve(program).toString(), "-D", data.resolve("cluster").toString()));
    command.addAll(List.of(args));
    return command;
  }

  private Process start(String name, List<String> command) throws IOException {
    return new ProcessBuilder(command)
        .directory(data.toFile())
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve(name + ".log").toFile()))
        .start();
  }

  String uri() {
    return "jdbc:postgresql://127.0.0.1:" + databasePort + "/postgres";
  }

  void startDatabase() throws IOException {
    database =
        start(
            "postgres",
            asOwner("postgres", "-h", "127.0.0.1", "-p", String.valueOf(databasePort), "-k", ""));
    await()
        .atMost(Daemon.PATIENCE)
        .ignoreExceptions()
        .until(
            () -> {
              java.sql.DriverManager.getConnection(uri(), "myolake", PASSWORD).close();
              return true;
            });
  }

  /** Without a checkpoint, as in a crash. */
  void stopDatabase() throws IOException {
    start("pg_ctl", asOwner("pg_ctl", "stop", "--mode=immediate")).onExit().join();
    database.onExit().join();
  }

  List<String> keys(String prefix) {
    return s3.listObjectsV2Paginator(list -> list.bucket(BUCKET).prefix(prefix)).contents().stream()
        .map(S3Object::key)
        .toList();
  }

  void copy(String from, String to) {
    s3.copyObject(
        copy ->
            copy.sourceBucket(BUCKET).sourceKey(from).destinationBucket(BUCKET).destinationKey(to));
  }

  void delete(String prefix) {
    keys(prefix).forEach(key -> s3.deleteObject(delete -> delete.bucket(BUCKET).key(key)));
  }

  @Override
  public void close() throws IOException {
    moto.destroyForcibly();
    cable.close();
    s3.close();
    if (database != null) {
      stopDatabase();
    }
    try (Stream<Path> paths = Files.walk(data)) {
      paths.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    }
  }
}
