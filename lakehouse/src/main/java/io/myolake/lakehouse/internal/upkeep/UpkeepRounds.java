package io.myolake.lakehouse.internal.upkeep;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.Manifests;
import io.myolake.lakehouse.internal.PresentTables;
import io.myolake.lakehouse.internal.damage.Scrub;
import io.myolake.lakehouse.internal.rewrite.LandedRewrite;
import io.myolake.lakehouse.internal.rewrite.SmallFiles;
import io.myolake.lakehouse.internal.storage.Scratch;
import io.myolake.lakehouse.upkeep.Upkeep;
import io.myolake.lakehouse.write.Compaction;
import io.myolake.lakehouse.write.Swap;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.StreamSupport;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.exceptions.ValidationException;
import org.apache.iceberg.util.PropertyUtil;

/**
 * Upkeep for a service, round after round. It works from what has changed since the round before,
 * so a round's cost does not grow with the tables' history. Only the search for files that a killed
 * process has left lists them all. It may run beside the live job and readers, but not beside
 * anything else that writes.
 */
public final class UpkeepRounds {
  /**
   * That search is in the first round, in the one after a failure, and in one of this many: every
   * six hours.
   */
  private static final int SWEEP_EVERY = 36;

  private static final int FEW_MANIFESTS = 4;

  /** A file's time is taken from a coarser clock. */
  private static final Duration CLOCK_SLACK = Duration.ofMillis(50);

  /** An object's is in whole seconds, and from another computer's clock. */
  private static final Duration STORE_CLOCK_SLACK = Duration.ofMinutes(15);

  private final Map<LakeTable, SmallFiles> smallFiles = new EnumMap<>(LakeTable.class);
  private int untilSweep;

  private interface Merging {
    void run(LakeTable name) throws IOException;
  }

  /** One that merges all it can, and lists every file, as {@link Upkeep#run} says. */
  public static boolean thorough(Lake lake, Duration keep, Duration patience) throws IOException {
    return run(lake, name -> Compaction.run(lake, name), true, keep, patience);
  }

  /** The next round, with the arguments and the result of {@link Upkeep#run}. */
  public boolean next(Lake lake, Duration keep, Duration patience) throws IOException {
    int left = untilSweep;
    untilSweep = 0;
    Merging merging =
        name -> {
          LandedRewrite.run(lake, name);
          smallFiles
              .computeIfAbsent(name, key -> new SmallFiles())
              .mergeChanged(lake.table(name), LocalDate.now(ZoneOffset.UTC));
        };
    boolean done = run(lake, merging, left == 0, keep, patience);
    untilSweep = done ? Math.floorMod(left - 1, SWEEP_EVERY) : left;
    return done;
  }

  private static boolean run(
      Lake lake, Merging merging, boolean sweeps, Duration keep, Duration patience)
      throws IOException {
    Swap.finish(lake);
    List<LakeTable> tables = PresentTables.of(lake);
    for (LakeTable name : tables) {
      merging.run(name);
      mergeManifests(lake.table(name));
      Scrub.run(lake, name);
    }
    // Readers who come from here on see no snapshot before these, and the others are waited for.
    long since = System.currentTimeMillis() - keep.toMillis();
    Map<LakeTable, Long> oldest = new EnumMap<>(LakeTable.class);
    for (LakeTable name : tables) {
      oldest.put(
          name,
          StreamSupport.stream(lake.table(name).snapshots().spliterator(), false)
              .mapToLong(Snapshot::timestampMillis)
              .filter(millis -> millis <= since)
              .max()
              .orElse(0));
    }
    boolean inStore = lake.table(LakeTable.FRAMES).location().startsWith("s3");
    long settled = Instant.now().minus(inStore ? STORE_CLOCK_SLACK : CLOCK_SLACK).toEpochMilli();
    if (!lake.leases().await(patience)) {
      return false;
    }
    for (Map.Entry<LakeTable, Long> table : oldest.entrySet()) {
      if (sweeps) {
        SnapshotExpiry.run(lake, table.getKey(), table.getValue(), settled);
      } else {
        ReplacedFiles.expire(lake.table(table.getKey()), table.getValue());
      }
    }
    Scratch.clear(lake.address());
    return true;
  }

  /**
   * Full ones stay as they are, so each has the files of a span of time, and most scans pass over
   * most.
   */
  private static void mergeManifests(Table table) throws IOException {
    long target =
        PropertyUtil.propertyAsLong(
            table.properties(),
            TableProperties.MANIFEST_TARGET_SIZE_BYTES,
            TableProperties.MANIFEST_TARGET_SIZE_BYTES_DEFAULT);
    Predicate<ManifestFile> small = manifest -> manifest.length() < target / 2;
    if (Manifests.current(table).stream().filter(small).count() > FEW_MANIFESTS) {
      try {
        table.rewriteManifests().rewriteIf(small).clusterBy(file -> 0).commit();
      } catch (ValidationException e) {
        // A commit of the live job has merged them first.
      }
    }
  }
}
