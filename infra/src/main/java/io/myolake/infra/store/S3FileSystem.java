package io.myolake.infra.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.flink.core.fs.BlockLocation;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.S3Object;

/**
 * As much of a file system as checkpoints need. An object appears whole when it is closed, and a
 * folder is a prefix.
 */
final class S3FileSystem extends FileSystem {
  private final S3Client s3;
  private final String bucket;

  private S3FileSystem(S3Client s3, String bucket) {
    this.s3 = s3;
    this.bucket = bucket;
  }

  static FileSystem connect(String bucket, Map<String, String> options) {
    S3ClientBuilder builder =
        S3Client.builder()
            .region(Region.of(options.getOrDefault("s3.endpoint.region", "us-east-1")))
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED);
    if (options.containsKey("s3.endpoint")) {
      builder.endpointOverride(URI.create(options.get("s3.endpoint"))).forcePathStyle(true);
    }
    if (options.containsKey("s3.access-key")) {
      builder.credentialsProvider(
          StaticCredentialsProvider.create(
              AwsBasicCredentials.create(
                  options.get("s3.access-key"), options.get("s3.secret-key"))));
    }
    return new S3FileSystem(builder.build(), bucket);
  }

  private static String key(Path path) {
    return path.getPath().replaceFirst("^/", "");
  }

  private static String prefix(Path path) {
    return key(path).isEmpty() ? "" : key(path) + "/";
  }

  private static <T> T call(Path path, Supplier<T> request) throws IOException {
    try {
      return request.get();
    } catch (NoSuchKeyException e) {
      throw (IOException) new FileNotFoundException(path + " is not there").initCause(e);
    } catch (SdkException e) {
      throw new IOException("Cannot use " + path + ": " + e.getMessage(), e);
    }
  }

  @Override
  public Path getWorkingDirectory() {
    return new Path(getUri());
  }

  @Override
  public Path getHomeDirectory() {
    return getWorkingDirectory();
  }

  @Override
  public URI getUri() {
    return URI.create("s3://" + bucket + "/");
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    try {
      return new Entry(
          path,
          call(path, () -> s3.headObject(head -> head.bucket(bucket).key(key(path))))
              .contentLength(),
          false);
    } catch (FileNotFoundException e) {
      if (call(
              path,
              () -> s3.listObjectsV2(list -> list.bucket(bucket).prefix(prefix(path)).maxKeys(1)))
          .contents()
          .isEmpty()) {
        throw e;
      }
      return new Entry(path, 0, true);
    }
  }

  @Override
  public BlockLocation[] getFileBlockLocations(FileStatus file, long start, long length) {
    return new BlockLocation[0];
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    List<FileStatus> entries = new ArrayList<>();
    for (ListObjectsV2Response page :
        call(
            path,
            () ->
                s3
                    .listObjectsV2Paginator(
                        list -> list.bucket(bucket).prefix(prefix(path)).delimiter("/"))
                    .stream()
                    .toList())) {
      page.contents()
          .forEach(
              object ->
                  entries.add(new Entry(new Path(getUri() + object.key()), object.size(), false)));
      page.commonPrefixes()
          .forEach(folder -> entries.add(new Entry(new Path(getUri() + folder.prefix()), 0, true)));
    }
    return entries.toArray(new FileStatus[0]);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    if (recursive) {
      for (S3Object object :
          call(
              path,
              () ->
                  s3
                      .listObjectsV2Paginator(list -> list.bucket(bucket).prefix(prefix(path)))
                      .contents()
                      .stream()
                      .toList())) {
        call(path, () -> s3.deleteObject(delete -> delete.bucket(bucket).key(object.key())));
      }
    }
    call(path, () -> s3.deleteObject(delete -> delete.bucket(bucket).key(key(path))));
    return true;
  }

  @Override
  public boolean mkdirs(Path path) {
    return true;
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    throw new IOException("Cannot rename " + from + ": S3 has no such step");
  }

  @Override
  public boolean isDistributedFS() {
    return true;
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    return open(path);
  }

  /** Flink seeks a lot, so it reads a local copy. */
  @Override
  public FSDataInputStream open(Path path) throws IOException {
    FileChannel copy = TemporaryFileStreams.open();
    try (InputStream in =
        call(path, () -> s3.getObject(get -> get.bucket(bucket).key(key(path))))) {
      in.transferTo(Channels.newOutputStream(copy));
      return new TemporaryFileStreams.Input(copy.position(0));
    } catch (IOException | RuntimeException e) {
      copy.close();
      throw e;
    }
  }

  @Override
  public FSDataOutputStream create(Path path, WriteMode mode) throws IOException {
    if (mode == WriteMode.NO_OVERWRITE && path.getName().equals("_metadata") && exists(path)) {
      throw new FileAlreadyExistsException(path.toString());
    }
    return new TemporaryFileStreams.Output(
        (content, length) ->
            call(
                path,
                () ->
                    s3.putObject(
                        put -> put.bucket(bucket).key(key(path)),
                        RequestBody.fromContentProvider(
                            content::get, length, "application/octet-stream"))));
  }

  private record Entry(Path getPath, long getLen, boolean isDir) implements FileStatus {
    @Override
    public long getBlockSize() {
      return getLen;
    }

    @Override
    public short getReplication() {
      return 1;
    }

    @Override
    public long getModificationTime() {
      return 0;
    }

    @Override
    public long getAccessTime() {
      return 0;
    }
  }
}
