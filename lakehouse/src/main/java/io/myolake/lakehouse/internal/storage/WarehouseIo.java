package io.myolake.lakehouse.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.LakeAddress;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.iceberg.CatalogProperties;
import org.apache.iceberg.Table;
import org.apache.iceberg.aws.s3.S3FileIO;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.io.BulkDeletionFailureException;
import org.apache.iceberg.io.FileInfo;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.OutputFile;
import org.apache.iceberg.io.SupportsBulkOperations;
import org.apache.iceberg.io.SupportsPrefixOperations;
import org.jspecify.annotations.Nullable;

/** The files of a warehouse, on a local disk or in S3 as each one's location says. */
public final class WarehouseIo implements SupportsPrefixOperations, SupportsBulkOperations {
  private static final long serialVersionUID = 1L;

  private static final int LONGEST_NOTE = 1 << 16;

  private final LocalFileIo local;
  private final Map<String, String> properties;
  private transient @Nullable SupportsPrefixOperations store;

  WarehouseIo(LakeAddress address, Map<String, String> properties) {
    boolean embedded =
        Catalogs.ownFile(address).isPresent()
            && !address.properties().containsKey(CatalogProperties.WAREHOUSE_LOCATION);
    local = new LocalFileIo(embedded ? Path.of(address.directory()) : null);
    this.properties = new HashMap<>(properties);
  }

  /** For the files of a lake whose tables may not be there yet, and for those of its backups. */
  public static WarehouseIo of(LakeAddress address) {
    return new WarehouseIo(address, address.properties());
  }

  private static boolean isLocal(String location) {
    return location.startsWith("file:") || !location.matches("(?s)[a-z0-9]+://.*");
  }

  /** That of a table. */
  public static WarehouseIo of(Table table) {
    return (WarehouseIo) table.io();
  }

  /** The last part of a location. It tells a table's files apart, wherever the home has moved. */
  public static String name(String location) {
    return location.substring(location.lastIndexOf('/') + 1);
  }

  /** Where a file lies, if that is on a disk of this computer. */
  public Optional<Path> path(String location) {
    return isLocal(location) ? Optional.of(local.resolve(location)) : Optional.empty();
  }

  /** A location as a user would look for it. */
  public String shown(String location) {
    return path(location).map(Path::toString).orElse(location);
  }

  /** Writes a short text that can be done without, and so is not forced to the disk. */
  public void writeNote(String location, String text) throws IOException {
    Path path = path(location).orElse(null);
    if (path != null) {
      Files.createDirectories(requireNonNull(path.getParent()));
    }
    try (OutputStream out =
        path == null ? newOutputFile(location).createOrOverwrite() : Files.newOutputStream(path)) {
      out.write(text.getBytes(UTF_8));
    }
  }

  /** What {@link #writeNote} has written; empty if there is no such file. */
  public String readNote(String location) throws IOException {
    try (InputStream in = newInputFile(location).newStream()) {
      return new String(in.readNBytes(LONGEST_NOTE), UTF_8);
    } catch (NotFoundException e) {
      return "";
    }
  }

  /** The files below a folder. */
  public List<FileInfo> list(String folder) {
    List<FileInfo> files = new ArrayList<>();
    listPrefix(folder + "/").forEach(files::add);
    return files;
  }

  private synchronized SupportsPrefixOperations at(String location) {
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
    return at(location).newInputFile(location);
  }

  @Override
  public InputFile newInputFile(String location, long length) {
    return at(location).newInputFile(location, length);
  }

  @Override
  public OutputFile newOutputFile(String location) {
    return at(location).newOutputFile(location);
  }

  @Override
  public void deleteFile(String location) {
    at(location).deleteFile(location);
  }

  /** Without this, each commit hands its old metadata to a pool of threads and waits 10 ms. */
  @Override
  public void deleteFiles(Iterable<String> locations) {
    List<RuntimeException> causes = new ArrayList<>();
    for (String location : locations) {
      try {
        deleteFile(location);
      } catch (RuntimeException e) {
        causes.add(e);
      }
    }
    if (!causes.isEmpty()) {
      BulkDeletionFailureException failure = new BulkDeletionFailureException(causes.size());
      causes.forEach(failure::addSuppressed);
      throw failure;
    }
  }

  @Override
  public Iterable<FileInfo> listPrefix(String prefix) {
    return at(prefix).listPrefix(prefix);
  }

  @Override
  public void deletePrefix(String prefix) {
    at(prefix).deletePrefix(prefix);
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
