package io.myolake.lakehouse.internal.damage;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.NeededFiles;
import io.myolake.lakehouse.internal.storage.CatalogException;
import io.myolake.lakehouse.internal.storage.DamagedFileException;
import io.myolake.lakehouse.internal.storage.LastCommit;
import io.myolake.lakehouse.internal.storage.Spares;
import io.myolake.lakehouse.internal.storage.WarehouseIo;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.SnapshotRef;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.io.FileInfo;

/** Finds the damaged ones among the files that the tables and their tags need now. */
public final class DamageSearch {
  private final Lake lake;
  private final LakeTable name;
  private final Depth depth;
  private final List<Damage> found = new ArrayList<>();
  private final Map<String, Map<String, DataFile>> byRef = new HashMap<>();

  /** How closely data files are looked at. Metadata is always read whole. */
  public enum Depth {
    /** That each is there with its length, and has not failed its checksum before. */
    QUICK,
    /** Every byte. */
    DEEP
  }

  private DamageSearch(Lake lake, LakeTable name, Depth depth) {
    this.lake = lake;
    this.name = name;
    this.depth = depth;
  }

  /** In all tables. It may run beside anything. */
  public static List<Damage> of(Lake lake, Depth depth) throws IOException {
    return of(lake, depth, subject -> true);
  }

  /** The same, without the data files that are the own of subjects who are not wanted. */
  public static List<Damage> of(Lake lake, Depth depth, Predicate<Subject> wanted)
      throws IOException {
    List<Damage> all = new ArrayList<>();
    for (LakeTable name : LakeTable.values()) {
      List<Damage> first = new DamageSearch(lake, name, depth).run(wanted);
      if (!first.isEmpty()) {
        // A commit or a withdrawal may have removed a file meanwhile.

        Set<String> still =
            new DamageSearch(lake, name, Depth.QUICK)
                .run(wanted).stream().map(Damage::file).collect(Collectors.toSet());
        first.stream()
            .filter(
                each ->
                    still.contains(each.file())
                        || (depth == Depth.DEEP && Files.exists(Path.of(each.file()))))
            .forEach(all::add);
      }
    }
    return all;
  }

  private List<Damage> run(Predicate<Subject> wanted) throws IOException {
    Closeable lease = lake.leases().take();
    try (lease) {
      if (lake.has(name)) {
        search(lake.table(name), wanted);
      }
    } catch (DamagedFileException e) {
      found.add(new Damage(name, e.file(), e.reason(), Damage.Remedy.BACKUP, null, List.of()));
    }
    return found;
  }

  private void search(Table table, Predicate<Subject> wanted) throws IOException {
    WarehouseIo io = WarehouseIo.of(table);
    TableMetadata metadata = ((HasTableOperations) table).operations().current();
    NeededFiles needed = NeededFiles.of(table, NeededFiles.named(metadata));
    List<FileInfo> listed = io.list(table.location());
    if (LastCommit.isBehind(table, LastCommit.committed(listed))) {
      throw new CatalogException(lake.address(), LastCommit.behind(table), null);
    }
    for (String location :
        Stream.concat(
                Stream.of(metadata.metadataFileLocation()), needed.metadata().values().stream())
            .toList()) {
      Optional<Path> path = io.path(location);
      if (path.isPresent()) {
        compareWithSpare(path.get());
      }
    }
    Map<String, Long> lengths =
        listed.stream()
            .collect(
                Collectors.toMap(
                    file -> WarehouseIo.name(file.location()),
                    FileInfo::size,
                    (one, other) -> -1L));
    Set<String> noted = DamageNotes.names(table);
    for (Map.Entry<String, DataFile> each : needed.data().entrySet()) {
      DataFile file = each.getValue();
      boolean suspect =
          noted.contains(each.getKey())
              || lengths.getOrDefault(each.getKey(), -1L) != file.fileSizeInBytes();
      if ((suspect || depth == Depth.DEEP)
          && FileContents.owner(FileContents.spec(table, file), file.partition())
              .map(wanted::test)
              .orElse(true)) {
        Optional<String> reason = DamageNotes.check(table, file);
        if (reason.isPresent()) {
          damaged(table, metadata, file, reason.get());
        } else if (Lake.path(table, file).filter(this::checkSpare).isPresent()) {
          // So that a quick search looks at it too.
          DamageNotes.note(table, file, "its spare copy is damaged");
        }
      }
    }
  }

  private void compareWithSpare(Path file) throws IOException {
    byte[] written = Spares.read(file).orElse(null);
    if (written == null) {
      checkSpare(file);
      return;
    }
    long length = file.toFile().length();
    String reason =
        !Files.exists(file)
            ? DamagedFileException.MISSING
            : length != written.length
                ? DamagedFileException.length(length, written.length)
                : has(file, written) ? null : DamagedFileException.CHANGED;
    if (reason != null) {
      found.add(
          new Damage(name, file.toString(), reason, Damage.Remedy.FROM_SPARE, null, List.of()));
    }
  }

  private static boolean has(Path file, byte[] written) {
    try {
      return Arrays.equals(Files.readAllBytes(file), written);
    } catch (IOException e) {
      return false;
    }
  }

  /** Says whether it is damaged. */
  private boolean checkSpare(Path file) {
    Optional<Path> damaged =
        Spares.of(file).filter(spare -> Spares.read(file).isEmpty() && Files.exists(spare));
    damaged.ifPresent(
        spare ->
            found.add(
                new Damage(
                    name,
                    spare.toString(),
                    DamagedFileException.CHANGED,
                    Damage.Remedy.NEW_SPARE,
                    null,
                    List.of())));
    return damaged.isPresent();
  }

  private void damaged(Table table, TableMetadata metadata, DataFile file, String reason)
      throws IOException {
    List<String> refs = new ArrayList<>();
    DataFile described = file;
    for (String ref : metadata.refs().keySet()) {
      DataFile own = filesOf(table, ref).get(file.location());
      if (own != null) {
        refs.add(ref);
        described = own;
      }
    }
    Damage.Remedy remedy =
        Lake.path(table, file).flatMap(Spares::read).isPresent()
            ? Damage.Remedy.FROM_SPARE
            : refs.contains(SnapshotRef.MAIN_BRANCH)
                ? Damage.Remedy.of(name)
                : Damage.Remedy.FROM_TABLE;
    if (!refs.isEmpty()) {
      found.add(
          new Damage(
              name, WarehouseIo.of(table).shown(file.location()), reason, remedy, described, refs));
    }
  }

  private Map<String, DataFile> filesOf(Table table, String ref) throws IOException {
    if (!byRef.containsKey(ref)) {
      byRef.put(
          ref,
          Lake.plan(table.newScan().useRef(ref).includeColumnStats()).stream()
              .collect(Collectors.toMap(DataFile::location, file -> file, (one, other) -> one)));
    }
    return requireNonNull(byRef.get(ref));
  }
}
