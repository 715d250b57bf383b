package io.myolake.lakehouse;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.iceberg.aws.s3.S3FileIO;
import org.apache.iceberg.io.FileInfo;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.OutputFile;
import org.apache.iceberg.io.SupportsPrefixOperations;
import org.jspecify.annotations.Nullable;

/** The files of a warehouse, on a local disk or in S3 as each one's location says. */
final class WarehouseIo implements SupportsPrefixOperations {
  private static final long serialVersionUID = 1L;

  private final LocalFileIo local;
  private final Map<String, String> properties;
  private transient @Nullable SupportsPrefixOperations store;

  WarehouseIo(LakeAddress address, Map<String, String> properties) {
    local = new LocalFileIo(address.isEmbedded() ? address.folder() : null);
    this.properties = new HashMap<>(properties);
  }

  static boolean isLocal(String location) {
    return location.startsWith("file:") || !location.matches("(?s)[a-z0-9]+://.*");
  }

  Path resolve(String location) {
    return local.resolve(location);
  }

  private synchronized SupportsPrefixOperations of(String location) {
    if (isLocal(location)) {
      return local;
    }
    if (!location.startsWith("s3")) {
      throw new IllegalStateException(
          "Cannot use " + location + ": a warehouse must be a folder or in S3");
    }
    if (store == null) {
      store = new S3FileIO();
      store.initialize(properties);
    }
    return store;
  }

  @Override
  public InputFile newInputFile(String location) {
    return of(location).newInputFile(location);
  }

  @Override
  public InputFile newInputFile(String location, long length) {
    return of(location).newInputFile(location, length);
  }

  @Override
  public OutputFile newOutputFile(String location) {
    return of(location).newOutputFile(location);
  }

  @Override
  public void deleteFile(String location) {
    of(location).deleteFile(location);
  }

  @Override
  public Iterable<FileInfo> listPrefix(String prefix) {
    return of(prefix).listPrefix(prefix);
  }

  @Override
  public void deletePrefix(String prefix) {
    of(prefix).deletePrefix(prefix);
  }

  @Override
  public Map<String, String> properties() {
    return Map.of();
  }

  @Override
  public synchronized void close() {
    if (store != null) {
      store.close();
      store = null;
    }
  }
}
