package io.myolake.infra.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.CheckpointMetadataOutputStream;
import org.apache.flink.runtime.state.CheckpointStorage;
import org.apache.flink.runtime.state.CheckpointStorageAccess;
import org.apache.flink.runtime.state.CheckpointStorageFactory;
import org.apache.flink.runtime.state.CheckpointStorageLocation;
import org.apache.flink.runtime.state.CompletedCheckpointStorageLocation;
import org.apache.flink.runtime.state.filesystem.FsCheckpointStorageAccess;
import org.apache.flink.runtime.state.filesystem.FsCheckpointStorageLocation;
import org.apache.flink.runtime.state.filesystem.FsCompletedCheckpointStorageLocation;
import org.apache.flink.runtime.state.storage.FileSystemCheckpointStorage;

/**
 * Flink's storage of snapshots in files, with a {@link ChecksumTrailer} on each. It refuses to
 * start a job from a damaged one. Users' files name this class, as the value of {@code
 * execution.checkpointing.storage}, so it must not move.
 */
public final class ChecksummedStorage implements CheckpointStorageFactory<CheckpointStorage> {
  @Override
  public CheckpointStorage createFromConfig(ReadableConfig settings, ClassLoader loader) {
    return new Storage(
        FileSystemCheckpointStorage.createFromConfig(settings, loader),
        settings.get(CheckpointingOptions.CREATE_CHECKPOINT_SUB_DIR));
  }

  private record Storage(FileSystemCheckpointStorage plain, boolean folderForJob)
      implements CheckpointStorage {
    @Override
    public CompletedCheckpointStorageLocation resolveCheckpoint(String pointer) throws IOException {
      return plain.resolveCheckpoint(pointer);
    }

    @Override
    public CheckpointStorageAccess createCheckpointStorage(JobID job) throws IOException {
      return new Access(plain, folderForJob, job);
    }
  }

  private static final class Access extends FsCheckpointStorageAccess {
    private volatile Map<String, Integer> lastChecksums = Map.of();

    Access(FileSystemCheckpointStorage plain, boolean folderForJob, JobID job) throws IOException {
      super(
          plain.getCheckpointPath(),
          plain.getSavepointPath(),
          folderForJob,
          job,
          plain.getMinFileSizeThreshold(),
          plain.getWriteBufferSize());
    }

    @Override
    public CompletedCheckpointStorageLocation resolveCheckpoint(String pointer) throws IOException {
      FsCompletedCheckpointStorageLocation location = resolveCheckpointPointer(pointer);
      SnapshotFiles.checkRestorable(location.getExclusiveCheckpointDir());
      return location;
    }

    @Override
    public CheckpointStorageLocation initializeLocationForCheckpoint(long id) throws IOException {
      return new Location(
          fileSystem, (FsCheckpointStorageLocation) super.initializeLocationForCheckpoint(id));
    }

    @Override
    protected CheckpointStorageLocation createSavepointLocation(FileSystem files, Path folder) {
      return new Location(
          files, (FsCheckpointStorageLocation) super.createSavepointLocation(files, folder));
    }

    private final class Location extends FsCheckpointStorageLocation {
      Location(FileSystem files, FsCheckpointStorageLocation plain) {
        super(
            files,
            plain.getCheckpointDirectory(),
            plain.getSharedStateDirectory(),
            plain.getTaskOwnedStateDirectory(),
            plain.getLocationReference(),
            Access.this.fileSizeThreshold,
            Access.this.writeBufferSize);
      }

      @Override
      public CheckpointMetadataOutputStream createMetadataOutputStream() {
        return new MetadataBuffer(this::complete);
      }

      private CompletedCheckpointStorageLocation complete(byte[] flinks) throws IOException {
        CheckpointMetadata parsed = SnapshotFiles.parseNew(getCheckpointDirectory(), flinks);
        Map<String, Integer> checksums = SnapshotFiles.checksums(parsed, lastChecksums);
        ByteArrayOutputStream metadata = new ByteArrayOutputStream(flinks.length);
        Checkpoints.storeCheckpointMetadata(FailoverCheck.withoutItsState(parsed), metadata);
        ChecksumTrailer.append(metadata, checksums);
        try (CheckpointMetadataOutputStream out = super.createMetadataOutputStream()) {
          metadata.writeTo(out);
          CompletedCheckpointStorageLocation completed = out.closeAndFinalizeCheckpoint();
          lastChecksums = checksums;
          if (getLocationReference().isDefaultReference()) {
            StateLayout.noteCheckpoint(getCheckpointDirectory());
          }
          return completed;
        }
      }
    }
  }

  private interface Completion {
    CompletedCheckpointStorageLocation complete(byte[] metadata) throws IOException;
  }

  /** Holds Flink's bytes until all are there, since they say which files belong to the snapshot. */
  private static final class MetadataBuffer extends CheckpointMetadataOutputStream {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final Completion completion;

    MetadataBuffer(Completion completion) {
      this.completion = completion;
    }

    @Override
    public void write(int value) {
      bytes.write(value);
    }

    @Override
    public void write(byte[] values, int from, int count) {
      bytes.write(values, from, count);
    }

    @Override
    public long getPos() {
      return bytes.size();
    }

    @Override
    public CompletedCheckpointStorageLocation closeAndFinalizeCheckpoint() throws IOException {
      return completion.complete(bytes.toByteArray());
    }

    @Override
    public void flush() {}

    @Override
    public void sync() {}

    @Override
    public void close() {}
  }
}
