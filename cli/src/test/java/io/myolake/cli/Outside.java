package io.myolake.cli;

import static org.awaitility.Awaitility.await;

import io.myolake.benchmarks.faults.Postgresql;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Object;

/** A PostgreSQL and an S3 of the test's own, on loopback. Either can be taken away for a while. */
final class Outside implements AutoCloseable {
  static final String BUCKET = "study";
  static final String PASSWORD = "not-for-any-log";

  private final Process moto;
  private final S3Client s3;
  private Postgresql database;

  /** The store keeps its objects in memory, so it is the way to it that goes. */
  final Cable cable;

  Outside(Path folder) throws IOException, InterruptedException {

    int port = Call.freePort();
    moto =
        new ProcessBuilder(
                Needs.onPath("moto_server").orElseThrow().toString(),
                "--host",
                "127.0.0.1",
                "--port",
                String.valueOf(port))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("moto.log").toFile())
            .start();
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
      database = new Postgresql(folder.resolve("postgres.log"), PASSWORD);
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
        Postgresql.programs().isPresent()
            && Needs.onPath("moto_server").isPresent()
            && Needs.onPath("prlimit").isPresent(),
        "PostgreSQL, moto_server and prlimit");
  }

  String uri() {
    return Postgresql.uri(database.port());
  }

  void startDatabase() throws IOException, InterruptedException {
    database.start();
  }

  void stopDatabase() throws IOException {
    database.stop();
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
      database.close();
    }
  }
}
