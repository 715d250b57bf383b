package io.myolake.lakehouse.internal.backup;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.apache.iceberg.io.FileInfo;
import org.apache.iceberg.io.InputFile;

/**
 * A folder or a place in S3 with a backup: its indexes, and under data/ the files that they name.
 */
final class BackupPlace implements Closeable {
  private static final Pattern INDEX = Pattern.compile("index-(\\d{1,18})\\.json\\.gz");

  /** No name leads out of its folder. */
  private static final Pattern PATH =
      Pattern.compile("(?!\\.\\.?/)[^/\\\\]+/(?!\\.\\.?$)[^/\\\\]+");

  final String root;
  final WarehouseIo io;

  /** By their paths below the root. */
  final Map<String, Long> sizes = new HashMap<>();

  /** Those that are whole, by their names, the latest first. */
  final Map<String, BackupIndex> indexes = new LinkedHashMap<>();

  /** Those that are not. */
  final List<String> broken = new ArrayList<>();

  BackupPlace(LakeAddress lake, String place) throws IOException {
    root = BackupLog.place(place);
    io = WarehouseIo.of(lake);
    for (FileInfo file : io.list(root)) {
      sizes.put(
          file.location().substring(Math.min(file.location().length(), root.length() + 1)),
          file.size());
    }
    for (String name :
        sizes.keySet().stream()
            .filter(INDEX.asMatchPredicate())
            .sorted(Comparator.comparingLong(BackupPlace::number).reversed())
            .toList()) {
      read(name).ifPresentOrElse(index -> indexes.put(name, index), () -> broken.add(name));
    }
  }

  private static long number(String name) {
    return Long.parseLong(name.replaceAll("\\D", ""));
  }

  private Optional<BackupIndex> read(String name) throws IOException {
    JsonNode tree;
    try (InputStream in = new GZIPInputStream(io.newInputFile(root + "/" + name).newStream())) {
      tree = BackupIndex.JSON.readTree(in.readAllBytes());
    } catch (ZipException | EOFException | JsonProcessingException e) {
      return Optional.empty();
    }
    if (tree.path("version").asInt() > BackupIndex.VERSION) {
      throw new IOException(
          "Cannot read the backup in "
              + root
              + " of version "
              + tree.path("version")
              + ": this Myolake reads up to version "
              + BackupIndex.VERSION
              + ". Upgrade it");
    }
    return Optional.of(BackupIndex.JSON.treeToValue(tree, BackupIndex.class));
  }

  BackupIndex latest() throws IOException {
    return indexes.values().stream()
        .findFirst()
        .orElseThrow(
            () -> new IOException("Cannot read a backup in " + root + ": it has no whole index"));
  }

  /** Whether it has anything that no backup has written. */
  boolean hasOthers() {
    return sizes.keySet().stream()
        .anyMatch(
            path ->
                !INDEX.matcher(path).matches()
                    && !path.matches("data/[a-z_]+/[^/]+/[^/]+\\.parquet"));
  }

  /** Makes a backup the latest, and gives its name. */
  String write(BackupIndex index) throws IOException {
    String name =
        "index-"
            + (sizes.keySet().stream()
                    .filter(INDEX.asMatchPredicate())
                    .mapToLong(BackupPlace::number)
                    .max()
                    .orElse(0)
                + 1)
            + ".json.gz";
    try (OutputStream out = new GZIPOutputStream(io.newOutputFile(root + "/" + name).create())) {
      BackupIndex.JSON.writeValue(out, index);
    }
    if (!read(name).equals(Optional.of(index))) {
      throw new IOException("Cannot write " + root + "/" + name + ": it reads back otherwise");
    }
    return name;
  }

  /** Deletes a file, and its folder with the last, since the name of that stands for a subject. */
  void delete(String path) {
    io.deleteFile(root + "/" + path);
    io.path(root + "/" + path)
        .map(Path::getParent)
        .filter(folder -> path.startsWith("data/"))
        .ifPresent(folder -> folder.toFile().delete());
  }

  /** The last two parts of a data file's location, which stay wherever it is copied. */
  static String path(String location) {
    return location.substring(location.lastIndexOf('/', location.lastIndexOf('/') - 1) + 1);
  }

  /** Below the root. */
  static String place(String table, String path) throws IOException {
    if (!PATH.matcher(path).matches()) {
      throw new IOException(
          "Cannot use the file \"" + path + "\" of " + table + ": that is no name of a data file");
    }
    return "data/" + table + "/" + path;
  }

  /** Copies a file, reads the copy back, and gives its checksum. */
  long copy(InputFile from, String to) throws IOException {
    long checksum;
    try (OutputStream out = io.newOutputFile(to).createOrOverwrite()) {
      checksum = pass(from, out);
    }
    if (pass(io.newInputFile(to), OutputStream.nullOutputStream()) != checksum) {
      throw new IOException("Cannot write " + to + ": it reads back otherwise");
    }
    return checksum;
  }

  /** One of its data files, if that is there and as it was written. */
  Optional<InputFile> sound(String table, String path, BackupIndex.FileCopy file)
      throws IOException {
    InputFile copy = io.newInputFile(root + "/" + place(table, path));
    return sizes.containsKey(place(table, path))
            && pass(copy, OutputStream.nullOutputStream()) == file.checksum()
        ? Optional.of(copy)
        : Optional.empty();
  }

  private static long pass(InputFile from, OutputStream out) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(from.newStream(), new CRC32C())) {
      in.transferTo(out);
      return in.getChecksum().getValue();
    }
  }

  @Override
  public void close() {
    io.close();
  }
}
