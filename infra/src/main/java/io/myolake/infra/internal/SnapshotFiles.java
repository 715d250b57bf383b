package io.myolake.infra.internal;

import io.myolake.infra.internal.StateCheck.Depth;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyGroupsStateHandle;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.OperatorStateHandle;
import org.apache.flink.runtime.state.StreamStateHandle;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;
import org.jspecify.annotations.Nullable;

/** Computes and checks the checksums of the files of one checkpoint or savepoint. */
public final class SnapshotFiles {
  private SnapshotFiles() {}

  /** Fails if any byte of a snapshot is damaged, and names the file. */
  public static void checkRestorable(Path snapshot) throws IOException {
    List<DamagedStateFile> damaged = damaged(snapshot, Depth.DEEP);
    if (!damaged.isEmpty()) {
      throw new IOException(
          "Cannot restore the job's state: "
              + DamagedStateFile.describe(damaged)
              + ". Start from another savepoint, or with no state, as up --from lake does");
    }
  }

  /** Reads the bytes of a snapshot's {@code _metadata}, before that file is there. */
  static CheckpointMetadata parseNew(Path snapshot, byte[] metadata) throws IOException {
    // Flink finds the folder of relative paths by a file in it, if there are such paths at all.
    Path pointer = StateLayout.list(snapshot).stream().findFirst().orElse(snapshot);
    return parse(new ByteArrayInputStream(metadata), pointer);
  }

  /**
   * The checksum of each file that a snapshot needs.
   *
   * @param known those of the snapshot before, with which RocksDB shares most files
   */
  static Map<String, Integer> checksums(CheckpointMetadata metadata, Map<String, Integer> known)
      throws IOException {
    Map<String, Integer> checksums = new HashMap<>();
    for (FileStateHandle file : files(metadata)) {
      String name = file.getFilePath().getName();
      Integer before = known.get(name);
      checksums.put(name, before == null ? checksum(file.getFilePath()) : before);
    }
    return checksums;
  }

  static List<DamagedStateFile> damaged(Path snapshot, Depth depth) throws IOException {
    return damaged(snapshot, file -> depth == Depth.DEEP);
  }

  /** A store that does not answer is an error, and no damage. */
  static List<DamagedStateFile> damaged(Path snapshot, Predicate<Path> readWhole)
      throws IOException {
    Path path = new Path(snapshot, StateLayout.METADATA);
    byte[] metadata;
    try (InputStream in = path.getFileSystem().open(path)) {
      metadata = in.readAllBytes();
    } catch (FileNotFoundException e) {
      return List.of(DamagedStateFile.of(path, absence(path, e)));
    }
    if (ChecksumTrailer.fails(metadata)) {
      return List.of(DamagedStateFile.of(path, "it fails its checksum"));
    }
    Optional<ChecksumTrailer> trailer = ChecksumTrailer.read(metadata);
    InputStream flinks =
        new ByteArrayInputStream(
            metadata, 0, trailer.map(ChecksumTrailer::flinkBytes).orElse(metadata.length));
    CheckpointMetadata parsed = tryToParse(flinks, path);
    // Bytes that are left over are a trailer which has lost its end.
    if (parsed == null || flinks.available() > 0) {
      // Parsing asks the store for this file, so it also fails if the store has just gone away.
      path.getFileSystem().exists(path);
      return List.of(DamagedStateFile.of(path, "it is cut short, or cannot be read"));
    }
    Map<String, Integer> checksums = trailer.map(ChecksumTrailer::files).orElse(Map.of());
    List<DamagedStateFile> damaged = new ArrayList<>();
    for (FileStateHandle file : files(parsed)) {
      Path place = file.getFilePath();
      flaw(file, readWhole.test(place) ? checksums.get(place.getName()) : null)
          .ifPresent(reason -> damaged.add(DamagedStateFile.of(place, reason)));
    }
    return damaged;
  }

  private static Optional<String> flaw(FileStateHandle file, @Nullable Integer checksum)
      throws IOException {
    Path path = file.getFilePath();
    try {
      long length = path.getFileSystem().getFileStatus(path).getLen();
      if (file.getStateSize() >= 0 && length != file.getStateSize()) {
        return Optional.of("it has " + length + " bytes, and should have " + file.getStateSize());
      }
      return checksum != null && checksum != checksum(path)
          ? Optional.of("it fails its checksum")
          : Optional.empty();
    } catch (FileNotFoundException e) {
      return Optional.of(absence(path, e));
    }
  }

  /** Java throws the same for a file that may not be read. */
  private static String absence(Path path, FileNotFoundException error) throws IOException {
    if (path.getFileSystem().exists(path)) {
      throw error;
    }
    return "it is missing";
  }

  private static @Nullable CheckpointMetadata tryToParse(InputStream in, Path pointer) {
    try {
      return parse(in, pointer);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      // Flink allocates whatever length a damaged file claims.
      return null;
    }
  }

  private static CheckpointMetadata parse(InputStream in, Path pointer) throws IOException {
    return Checkpoints.loadCheckpointMetadata(
        new DataInputStream(in), SnapshotFiles.class.getClassLoader(), pointer.toString());
  }

  /** Small state has no file: it stands in {@code _metadata}, as Kafka's offsets always do. */
  private static List<FileStateHandle> files(CheckpointMetadata metadata) {
    return metadata.getOperatorStates().stream()
        .flatMap(operator -> operator.getStates().stream())
        .flatMap(SnapshotFiles::streams)
        .filter(FileStateHandle.class::isInstance)
        .map(FileStateHandle.class::cast)
        .distinct()
        .toList();
  }

  private static Stream<StreamStateHandle> streams(OperatorSubtaskState task) {
    return Stream.concat(
        Stream.concat(task.getManagedOperatorState().stream(), task.getRawOperatorState().stream())
            .map(OperatorStateHandle::getDelegateStateHandle),
        Stream.concat(task.getManagedKeyedState().stream(), task.getRawKeyedState().stream())
            .flatMap(SnapshotFiles::keyedStreams));
  }

  private static Stream<StreamStateHandle> keyedStreams(KeyedStateHandle state) {
    if (state instanceof IncrementalRemoteKeyedStateHandle rocks) {
      return rocks.streamSubHandles();
    }
    return state instanceof KeyGroupsStateHandle whole
        ? Stream.of(whole.getDelegateStateHandle())
        : Stream.empty();
  }

  private static int checksum(Path file) throws IOException {
    try (CheckedInputStream in =
        new CheckedInputStream(file.getFileSystem().open(file), new CRC32C())) {
      in.transferTo(OutputStream.nullOutputStream());
      return (int) in.getChecksum().getValue();
    }
  }
}
