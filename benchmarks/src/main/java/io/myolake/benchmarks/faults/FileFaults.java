package io.myolake.benchmarks.faults;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.NeededFiles;
import io.myolake.lakehouse.internal.storage.Spares;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.Table;

/** Flips a bit in a home's files, cuts them short, and deletes them. */
final class FileFaults {
  /** Each is as likely as any other, however many files it has. */
  private static final List<String> KINDS =
      List.of(
          "lake/.*/frames/data/.*",
          "lake/.*/frames/data/.*",
          "lake/.*/features/data/.*",
          "lake/.*/(corrections|quality|contractions|envelopes)/data/.*",
          "lake/.*/(recordings|streams|totals|recipes|handovers|withdrawals|losses)/data/.*",
          "lake/.*/metadata/.*",
          "lake/.*/spares/.*",
          "state/.*");

  private final Installation site;
  private final Random random;

  /**
   * The names of those that were hit. Nothing survives the loss of a file and its spare at once.
   */
  private final Set<String> hit = new HashSet<>();

  FileFaults(Installation site, Random random) {
    this.site = site;
    this.random = random;
  }

  /** Damages a file that is in use, and says how; empty if it has found none. */
  Optional<String> strike(Campaign.Fault fault) throws IOException {
    String kind = KINDS.get(random.nextInt(KINDS.size()));
    List<Path> files =
        inUse().stream()
            .filter(
                file ->
                    site.home.relativize(file).toString().matches(kind)
                        && !hit.contains(name(file)))
            .sorted()
            .toList();
    return files.isEmpty()
        ? Optional.empty()
        : strike(fault, files.get(random.nextInt(files.size())));
  }

  /** The same for one file. */
  Optional<String> strike(Campaign.Fault fault, Path file) throws IOException {
    try (FileChannel bytes =
        FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      if (bytes.size() == 0) {
        return Optional.empty();
      }
      long place = (long) (random.nextDouble() * (double) bytes.size());
      switch (fault) {
        case FLIP -> {
          ByteBuffer one = ByteBuffer.allocate(1);
          bytes.read(one, place);
          bytes.write(
              ByteBuffer.wrap(new byte[] {(byte) (one.get(0) ^ (1 << random.nextInt(8)))}), place);
        }
        case CUT -> bytes.truncate(place);
        default -> Files.delete(file);
      }
      hit.add(name(file));
      return Optional.of(site.home.relativize(file).toString());
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  private static String name(Path file) {
    return file.getFileName().toString().replace(Spares.ENDING, "");
  }

  /** Those of the tables' present snapshots, with their spares, and all of the job's state. */
  private List<Path> inUse() throws IOException {
    List<Path> files = new ArrayList<>();
    try (Lake lake = site.lake()) {
      for (LakeTable name : LakeTable.values()) {
        Table table = lake.table(name);
        if (table.currentSnapshot() != null) {
          NeededFiles needed = NeededFiles.of(table, List.of(table.currentSnapshot()));
          Stream.of(
                  needed.data().values().stream().map(DataFile::location),
                  needed.metadata().values().stream(),
                  Stream.of(
                      ((HasTableOperations) table).operations().current().metadataFileLocation()))
              .flatMap(Function.identity())
              .map(Path::of)
              .forEach(
                  file -> {
                    files.add(file);
                    Spares.of(file).filter(Files::exists).ifPresent(files::add);
                  });
        }
      }
      try (Stream<Path> state = Files.walk(site.home.resolve("state"))) {
        state.filter(Files::isRegularFile).forEach(files::add);
      }
    } catch (IOException | RuntimeException e) {
      // The home is being made, or a file has gone meanwhile.
      return List.of();
    }
    return files;
  }

  /** The data files that were hit, and that their tables still have. */
  List<String> stillNeeded() throws IOException {
    List<String> names = new ArrayList<>();
    try (Lake lake = site.lake()) {
      for (LakeTable name : LakeTable.values()) {
        if (!Spares.cover(name)) {
          Lake.plan(lake.table(name).newScan()).stream()
              .map(file -> name(Path.of(file.location())))
              .filter(hit::contains)
              .forEach(names::add);
        }
      }
    }
    return names;
  }
}
