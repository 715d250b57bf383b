package io.myolake.infra.internal;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.runtime.checkpoint.MasterTriggerRestoreHook;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.tasks.JobCheckpointingSettings;
import org.apache.flink.runtime.state.filesystem.AbstractFsCheckpointStorageAccess;
import org.apache.flink.util.SerializedValue;
import org.jspecify.annotations.Nullable;

/**
 * Ends a job that would go back to a damaged checkpoint after a failure. Flink asks {@link
 * ChecksummedStorage} only when a job starts, but calls its hooks before every restore.
 */
public final class FailoverCheck implements MasterTriggerRestoreHook<Boolean> {
  /** Names its state, which says nothing. Flink would not call a hook that had none. */
  private static final String STATE = "myolake-failover-check";

  private final StateLayout layout;

  private FailoverCheck(StateLayout layout) {
    this.layout = layout;
  }

  private record Maker(Path folder) implements MasterTriggerRestoreHook.Factory {
    @Override
    @SuppressWarnings("unchecked") // Flink hands a hook only its own state.
    public <V> MasterTriggerRestoreHook<V> create() {
      return (MasterTriggerRestoreHook<V>) new FailoverCheck(new StateLayout(folder));
    }
  }

  private static final class Placeholder implements SimpleVersionedSerializer<Boolean> {
    @Override
    public int getVersion() {
      return 1;
    }

    @Override
    public byte[] serialize(Boolean state) {
      return new byte[0];
    }

    @Override
    public Boolean deserialize(int version, byte[] bytes) {
      return true;
    }
  }

  /** Adds the check to a job that has no other hooks. */
  public static void addTo(JobGraph job, Path stateFolder) throws IOException {
    JobCheckpointingSettings settings = job.getCheckpointingSettings();
    job.setSnapshotSettings(
        new JobCheckpointingSettings(
            settings.getCheckpointCoordinatorConfiguration(),
            settings.getDefaultStateBackend(),
            settings.isChangelogStateBackendEnabled(),
            settings.getDefaultCheckpointStorage(),
            new SerializedValue<>(new MasterTriggerRestoreHook.Factory[] {new Maker(stateFolder)}),
            settings.isStateBackendUseManagedMemory()));
  }

  /** What is written lacks that state, so that a job without the hook can start from it. */
  static CheckpointMetadata withoutItsState(CheckpointMetadata metadata) {
    return new CheckpointMetadata(
        metadata.getCheckpointId(),
        metadata.getOperatorStates(),
        metadata.getMasterStates().stream().filter(state -> !state.name().equals(STATE)).toList(),
        metadata.getCheckpointProperties());
  }

  @Override
  public void restoreCheckpoint(long checkpoint, @Nullable Boolean state) throws IOException {
    Optional<StateLayout.Snapshot> latest = layout.newest();
    List<DamagedStateFile> damaged =
        latest.isEmpty()
            ? List.of()
            : SnapshotFiles.damaged(latest.get().path(), FailoverCheck::isOwn);
    if (!damaged.isEmpty()) {
      throw new SuppressRestartsException(
          new IOException(
              DamagedStateFile.describe(damaged)
                  + ". Start again, and the job's state is made again from the frames table"));
    }
  }

  /**
   * The JobManager does nothing else meanwhile, so it leaves RocksDB's shared files, which can be
   * far larger than any heap, to RocksDB's own checksums.
   */
  private static boolean isOwn(Path file) {
    return !file.getParent()
        .getName()
        .equals(AbstractFsCheckpointStorageAccess.CHECKPOINT_SHARED_STATE_DIR);
  }

  @Override
  public String getIdentifier() {
    return STATE;
  }

  @Override
  public CompletableFuture<Boolean> triggerCheckpoint(
      long checkpoint, long time, Executor executor) {
    return CompletableFuture.completedFuture(true);
  }

  @Override
  public SimpleVersionedSerializer<Boolean> createCheckpointDataSerializer() {
    return new Placeholder();
  }
}
