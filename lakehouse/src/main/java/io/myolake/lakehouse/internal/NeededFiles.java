package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.internal.storage.DamagedFileException;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.ManifestContent;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.ManifestFiles;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.io.CloseableIterable;

/**
 * The files that some of a table's snapshots need, by their names, since a home may have moved.
 *
 * @param metadata the locations of manifest lists and manifests
 * @param data with the paths and lengths alone
 */
public record NeededFiles(Map<String, String> metadata, Map<String, DataFile> data) {
  private static final List<String> COLUMNS =
      List.of("file_path", "file_format", "partition", "record_count", "file_size_in_bytes");

  /** The snapshots that a table's branches and tags name. */
  public static List<Snapshot> named(TableMetadata table) {
    return table.refs().values().stream()
        .map(ref -> table.snapshot(ref.snapshotId()))
        .distinct()
        .toList();
  }

  /**
   * Reads their manifests.
   *
   * @throws DamagedFileException if one cannot be read, or they do not add up
   */
  public static NeededFiles of(Table table, Collection<Snapshot> snapshots) throws IOException {
    NeededFiles files = new NeededFiles(new LinkedHashMap<>(), new LinkedHashMap<>());
    for (Snapshot snapshot : snapshots) {
      files.metadata.put(
          WarehouseIo.name(snapshot.manifestListLocation()), snapshot.manifestListLocation());
      for (ManifestFile manifest : manifests(table, snapshot)) {
        if (files.metadata.put(WarehouseIo.name(manifest.path()), manifest.path()) == null) {
          entries(table, manifest)
              .forEach(file -> files.data.put(WarehouseIo.name(file.location()), file));
        }
      }
    }
    return files;
  }

  static List<ManifestFile> manifests(Table table, Snapshot snapshot) throws IOException {
    List<ManifestFile> manifests =
        read(table, snapshot.manifestListLocation(), () -> listed(table, snapshot));
    if (manifests.stream().anyMatch(each -> each.content() != ManifestContent.DATA)) {
      throw new IOException(
          "Cannot read "
              + table.name()
              + ": another engine has written delete files. Compact it and expire its snapshots with that one");
    }
    return manifests;
  }

  private static List<ManifestFile> listed(Table table, Snapshot snapshot) {
    List<ManifestFile> manifests = snapshot.allManifests(table.io());
    String total = snapshot.summary().get(SnapshotSummary.TOTAL_DATA_FILES_PROP);
    if (total != null
        && manifests.stream().mapToLong(NeededFiles::count).sum() < Long.parseLong(total)) {
      throw new IllegalStateException("it lists fewer than " + total + " files");
    }
    return manifests;
  }

  private static long count(ManifestFile manifest) {
    return (long) manifest.addedFilesCount() + manifest.existingFilesCount();
  }

  static List<DataFile> entries(Table table, ManifestFile manifest) throws IOException {
    return read(table, manifest.path(), () -> listed(table, manifest));
  }

  private static List<DataFile> listed(Table table, ManifestFile manifest) throws IOException {
    List<DataFile> files = new ArrayList<>();
    try (CloseableIterable<DataFile> entries =
        ManifestFiles.read(manifest, table.io(), table.specs()).select(COLUMNS)) {
      entries.forEach(file -> files.add(file.copyWithoutStats()));
    }
    if (files.size() != count(manifest)) {
      throw new IllegalStateException(
          "it lists " + files.size() + " of " + count(manifest) + " files");
    }
    return files;
  }

  private interface Reading<T> {
    T get() throws IOException;
  }

  private static <T> T read(Table table, String location, Reading<T> reading) throws IOException {
    try {
      return reading.get();
    } catch (DamagedFileException e) {
      throw e;
    } catch (RuntimeException e) {
      WarehouseIo io = WarehouseIo.of(table);
      if (!io.newInputFile(location).exists()) {
        throw new DamagedFileException(io.shown(location), DamagedFileException.MISSING);
      }
      // A store may be away for a moment, and a file may be another user's.
      throw io.path(location).filter(Files::isReadable).isEmpty()
          ? e
          : new DamagedFileException(
              io.shown(location), "it cannot be decoded (" + e.getMessage() + ")");
    }
  }

  /** Whether a file of this name is among them. */
  public boolean has(String name) {
    return metadata.containsKey(name) || data.containsKey(name);
  }
}
