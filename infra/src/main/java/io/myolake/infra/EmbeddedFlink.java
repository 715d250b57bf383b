package io.myolake.infra;

import io.myolake.infra.internal.BoundedJobs;
import io.myolake.infra.internal.Folders;
import io.myolake.infra.internal.Futures;
import io.myolake.infra.internal.RpcSystems;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.apache.flink.client.program.MiniClusterClient;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** A Flink cluster of one JobManager and one TaskManager, on free ports of 127.0.0.1. */
public final class EmbeddedFlink implements Flink {
  private static final String LOOPBACK = "127.0.0.1";

  private final MiniCluster cluster;
  private final Path scratch;
  private @Nullable RestClusterClient<String> rest;

  private EmbeddedFlink(MiniCluster cluster, Path scratch) {
    this.cluster = cluster;
    this.scratch = scratch;
  }

  /**
   * Starts a cluster for jobs of up to this parallelism.
   *
   * @param folder for temporary files; what a killed process has left in it is removed
   */
  public static EmbeddedFlink start(int slots, Path folder) throws IOException {
    return start(slots, folder, Map.of());
  }

  /** The same with Flink's own options. */
  public static EmbeddedFlink start(int slots, Path folder, Map<String, String> options)
      throws IOException {
    Folders.delete(folder);
    Path absolute = folder.toAbsolutePath();
    // Flink would take a path with either separator for a list.
    boolean splits =
        absolute.toString().contains(",") || absolute.toString().contains(File.pathSeparator);
    Path scratch =
        splits ? Files.createTempDirectory("myolake-flink") : Files.createDirectories(absolute);
    Configuration settings = new Configuration();
    settings.set(CoreOptions.TMP_DIRS, scratch.toString());
    settings.set(WebOptions.TMP_DIR, scratch.toString());

    settings.set(WebOptions.SUBMIT_ENABLE, false);
    // By default any web page may read its answers.
    settings.set(WebOptions.ACCESS_CONTROL_ALLOW_ORIGIN, "http://" + LOOPBACK);
    settings.set(RestOptions.ADDRESS, LOOPBACK);
    settings.set(RestOptions.BIND_ADDRESS, LOOPBACK);
    settings.set(RestOptions.BIND_PORT, "0");
    settings.set(JobManagerOptions.ADDRESS, LOOPBACK);
    settings.set(JobManagerOptions.BIND_HOST, LOOPBACK);
    settings.set(TaskManagerOptions.HOST, LOOPBACK);
    settings.set(TaskManagerOptions.BIND_HOST, LOOPBACK);
    settings.set(TaskManagerOptions.NUM_TASK_SLOTS, slots);
    // Few buffers between the operators keep checkpoints quick under a backlog.
    settings.set(TaskManagerOptions.NETWORK_MEMORY_MIN, MemorySize.ofMebiBytes(16));
    settings.set(TaskManagerOptions.NETWORK_MEMORY_MAX, MemorySize.ofMebiBytes(16));
    // Within one process nobody is ever lost, but a laptop may sleep.
    settings.set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, Duration.ofDays(7));
    options.forEach(settings::setString);
    MiniCluster cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(settings)
                .setCommonBindAddress(LOOPBACK)
                .setNumTaskManagers(1)
                .setNumSlotsPerTaskManager(slots)
                .build(),
            () -> RpcSystems.next(settings));
    try {
      cluster.start();
    } catch (Exception e) {
      Folders.delete(scratch);
      throw Futures.failure("start Flink", e);
    }
    return new EmbeddedFlink(cluster, scratch);
  }

  @Override
  public RunningJob submit(Launch launch) throws IOException {
    return RunningJob.start(
        new MiniClusterClient(new Configuration(), cluster), this::rest, launch, List.of());
  }

  private synchronized RestClusterClient<String> rest() throws IOException {
    if (rest == null) {
      rest = RemoteFlink.client(Futures.await(cluster.getRestAddress(), "ask Flink"), Map.of());
    }
    return rest;
  }

  /**
   * Runs a bounded job to its end, without checkpoints.
   *
   * @param progress takes the value of the job's accumulator {@code counter} now and then
   */
  public void run(
      Consumer<StreamExecutionEnvironment> job,
      int parallelism,
      String counter,
      LongConsumer progress)
      throws IOException {
    JobGraph graph = BoundedJobs.graph(job, parallelism);
    Futures.await(cluster.submitJob(graph), "start the Flink job");
    CompletableFuture<JobResult> result = cluster.requestJobResult(graph.getJobID());
    while (!Futures.await(
        result.handle((ended, error) -> true).completeOnTimeout(false, 1, TimeUnit.SECONDS),
        "run the Flink job")) {
      Arrays.stream(
              Futures.await(cluster.getExecutionGraph(graph.getJobID()), "ask Flink")
                  .getAccumulatorResultsStringified())
          .filter(each -> each.getName().equals(counter))
          .forEach(each -> progress.accept(Long.parseLong(each.getValue())));
    }
    JobResult ended = Futures.await(result, "run the Flink job");
    if (!ended.isSuccess()) {
      throw RunningJob.failure(ended);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    if (rest != null) {
      rest.close();
    }
    Futures.await(cluster.closeAsync(), "stop Flink");
    Folders.delete(scratch);
  }
}
