package io.myolake.lakehouse.internal.backup;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.SameThreadExecutor;
import io.myolake.lakehouse.internal.storage.Catalogs;
import io.myolake.lakehouse.internal.storage.Spares;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.iceberg.AppendFiles;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.SnapshotRef;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadataParser;
import org.apache.iceberg.catalog.Catalog;
import org.apache.iceberg.io.InputFile;

/**
 * Makes a lake's tables from a backup. Their metadata is written anew, so other engines find the
 * files where they now are.
 */
public final class Restore {
  private static final String BRANCH = "myolake-restore";

  private Restore() {}

  /**
   * What has been restored.
   *
   * @param home the home's own small files, which the caller is to write
   */
  public record Result(
      Instant reached, long files, long bytes, int damaged, Map<String, byte[]> home) {}

  /** Fails unless a place has a backup. */
  public static void check(LakeAddress address, String from) throws IOException {
    try (BackupPlace place = new BackupPlace(address, from)) {
      place.latest();
    }
  }

  /**
   * Tables that are there are replaced, so the caller must know that they are of an interrupted
   * restore.
   */
  public static Result run(LakeAddress address, String from, Consumer<String> warnings)
      throws IOException {
    Files.createDirectories(Path.of(address.directory()));
    try (BackupPlace place = new BackupPlace(address, from)) {
      BackupIndex index = place.latest();
      place.broken.forEach(
          name -> warnings.accept("Skipped " + name + ", which is damaged or was never finished"));
      Found.require(
          "table",
          index.tables().keySet(),
          Arrays.stream(LakeTable.values()).map(LakeTable::toString).toList(),
          "this Myolake");
      List<LakeTable> names =
          Arrays.stream(LakeTable.values())
              .filter(name -> index.tables().containsKey(name.toString()))
              .toList();
      Catalogs.Connection connection = Catalogs.connect(address);
      try (Closeable closer = connection.closer()) {
        Catalogs.makeNamespace(connection.catalog());
        for (LakeTable name : names) {
          make(connection.catalog(), place, name, index.of(name), Catalogs.location(address, name));
        }
      }
      List<String> damaged = new ArrayList<>();
      try (Lake lake = Lake.open(address)) {
        for (LakeTable name : names) {
          fill(lake, place, name, index.of(name), warnings.andThen(damaged::add));
        }
      }
      try (Lake lake = Lake.create(address)) {
        BackupLog.note(lake, place.root, index.reached());
      }
      Map<String, byte[]> home = new TreeMap<>();
      index.home().forEach((path, text) -> home.put(path, Base64.getDecoder().decode(text)));
      LongSummaryStatistics sizes =
          index.tables().values().stream()
              .flatMap(table -> table.files().values().stream())
              .mapToLong(BackupIndex.FileCopy::bytes)
              .summaryStatistics();
      return new Result(index.reached(), sizes.getCount(), sizes.getSum(), damaged.size(), home);
    }
  }

  /** With the ids that its files know their columns by. */
  private static void make(
      Catalog catalog,
      BackupPlace place,
      LakeTable name,
      BackupIndex.TableCopy copy,
      String location)
      throws IOException {
    if (catalog.tableExists(Catalogs.identifier(name))) {
      catalog.dropTable(Catalogs.identifier(name), false);
    }
    place.io.list(location).forEach(file -> place.io.deleteFile(file.location()));
    ObjectNode metadata =
        ((ObjectNode) BackupIndex.JSON.readTree(copy.metadata())).put("location", location);
    String file = location + "/metadata/00000-" + UUID.randomUUID() + ".metadata.json";
    TableMetadataParser.write(
        TableMetadataParser.fromJson(metadata.toString()), place.io.newOutputFile(file));
    catalog.registerTable(Catalogs.identifier(name), file);
  }

  private static void fill(
      Lake lake,
      BackupPlace place,
      LakeTable name,
      BackupIndex.TableCopy copy,
      Consumer<String> warnings)
      throws IOException {
    Table table = lake.table(name);
    Map<String, DataFile> files = new HashMap<>();
    for (Map.Entry<String, BackupIndex.FileCopy> file : copy.files().entrySet()) {
      String location = table.location() + "/data/" + file.getKey();
      Optional<InputFile> sound = place.sound(name.toString(), file.getKey(), file.getValue());
      String own = BackupPlace.place(name.toString(), file.getKey());
      if (sound.isEmpty()) {
        warnings.accept(
            place.root
                + "/"
                + own
                + " is missing or damaged, and so is its place in the home. Run repair --yes");
      }
      if (place.sizes.containsKey(own)) {
        place.copy(place.io.newInputFile(place.root + "/" + own), location);
      }
      Optional<Path> path = WarehouseIo.of(table).path(location);
      if (sound.isPresent() && path.isPresent() && Spares.cover(name)) {
        Spares.make(path.get());
      }
      files.put(file.getKey(), file.getValue().at(location, table.specs()));
    }
    // A branch begins where main stands, so the tags come while that is empty.
    for (String ref :
        copy.refs().keySet().stream()
            .sorted(Comparator.comparing(SnapshotRef.MAIN_BRANCH::equals))
            .toList()) {
      boolean main = ref.equals(SnapshotRef.MAIN_BRANCH);
      AppendFiles append = SameThreadExecutor.runs(table.newAppend()).toBranch(main ? ref : BRANCH);
      requireNonNull(copy.refs().get(ref)).forEach(path -> append.appendFile(files.get(path)));
      append.commit();
      if (!main) {
        table
            .manageSnapshots()
            .createTag(ref, table.snapshot(BRANCH).snapshotId())
            .removeBranch(BRANCH)
            .commit();
      }
    }
  }
}
