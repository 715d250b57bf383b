package io.myolake.infra;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.infra.internal.ChecksummedStorage;
import io.myolake.infra.internal.SnapshotFiles;
import io.myolake.infra.internal.StateLayout;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * How a job without an end is to start.
 *
 * @param version tells a job of the same state folder that is not the one wanted, as after a change
 *     of recipe
 * @param kafka the Kafka cluster. Offsets in another one are left behind
 * @param options Flink's own, which win over ours
 * @param from a savepoint to start from, or {@link #FROM_LAKE}; null for the newest in the folder
 * @param persistent whether it restarts after every failure, and not just after the first few
 */
public record Launch(
    Consumer<StreamExecutionEnvironment> job,
    String version,
    int parallelism,
    StateFolder state,
    String kafka,
    Map<String, String> options,
    @Nullable String from,
    boolean persistent) {
  /** Starts without state. */
  public static final String FROM_LAKE = "lake";

  private static final int RESTARTS = 4;

  /** The same from the newest checkpoint or savepoint. */
  public Launch resumed() {
    return new Launch(job, version, parallelism, state, kafka, options, null, persistent);
  }

  /** Begins the name of every job that writes to the state folder. */
  String family() {
    return "myolake " + digest(state.toString());
  }

  String name() {
    return family() + "-" + digest(version + parallelism + kafka + new TreeMap<>(options));
  }

  private static String digest(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString().substring(0, 8);
  }

  SavepointRestoreSettings restore() throws IOException {
    if (from == null) {
      return state
          .latest()
          .map(
              snapshot ->
                  SavepointRestoreSettings.forPath(
                      snapshot.path().toString(), !snapshot.start().cluster().equals(kafka)))
          .orElse(SavepointRestoreSettings.none());
    }
    if (from.equals(FROM_LAKE)) {
      return SavepointRestoreSettings.none();
    }
    org.apache.flink.core.fs.Path path = StateFolder.path(from, options);
    if (!StateLayout.isComplete(path)) {
      throw new IOException(
          "Cannot start from " + from + ": it is no savepoint, since it has no _metadata");
    }
    SnapshotFiles.checkRestorable(path);
    return SavepointRestoreSettings.forPath(path.toString(), true);
  }

  JobGraph graph(org.apache.flink.core.fs.Path start) {
    Configuration settings = new Configuration();
    settings.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofSeconds(10));
    // State up to this size goes into the one file of a checkpoint that Flink forces to the disk.
    settings.set(CheckpointingOptions.FS_SMALL_FILE_THRESHOLD, MemorySize.ofMebiBytes(1));
    settings.set(CheckpointingOptions.CHECKPOINT_STORAGE, ChecksummedStorage.class.getName());
    if (persistent) {
      settings.set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay");
      settings.set(
          RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_MAX_BACKOFF,
          Duration.ofSeconds(10));
    } else {
      settings.set(RestartStrategyOptions.RESTART_STRATEGY, "fixed-delay");
      settings.set(RestartStrategyOptions.RESTART_STRATEGY_FIXED_DELAY_ATTEMPTS, RESTARTS);
      settings.set(
          RestartStrategyOptions.RESTART_STRATEGY_FIXED_DELAY_DELAY, Duration.ofSeconds(1));
    }
    // A cluster shows a job's options, and has its own keys for S3.
    options.forEach(
        (name, value) -> {
          if (!name.startsWith("s3.")) {
            settings.setString(name, value);
          }
        });
    settings.set(PipelineOptions.NAME, name());
    settings.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
    settings.set(
        CheckpointingOptions.CHECKPOINTS_DIRECTORY, StateLayout.checkpoints(start).toString());
    settings.set(CheckpointingOptions.CREATE_CHECKPOINT_SUB_DIR, false);
    settings.set(
        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
        ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    StreamExecutionEnvironment environment = new StreamExecutionEnvironment(settings);
    job.accept(environment);
    return environment.getStreamGraph().getJobGraph();
  }

  /** Without its options, which may be secret. */
  @Override
  public String toString() {
    return name();
  }
}
