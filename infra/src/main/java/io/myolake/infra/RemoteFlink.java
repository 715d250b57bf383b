package io.myolake.infra;

import io.myolake.infra.internal.BoundedJobs;
import io.myolake.infra.internal.Futures;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.client.program.PackagedProgram;
import org.apache.flink.client.program.ProgramInvocationException;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.runtime.client.JobStatusMessage;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * A session cluster in other processes, reached by its REST address. It gets the job's classes from
 * the job's jar.
 */
public final class RemoteFlink implements Flink {
  private static final Duration ORPHANED = Duration.ofMinutes(1);

  private final URI url;
  private final RestClusterClient<String> client;
  private final Path scratch;

  /** Nothing is asked of the cluster yet. The folder is for the jar. */
  public RemoteFlink(URI url, Map<String, String> options, Path scratch) throws IOException {
    this.url = url;
    this.scratch = scratch;
    client = client(url, options);
  }

  static RestClusterClient<String> client(URI url, Map<String, String> options) throws IOException {
    Configuration settings = new Configuration();
    boolean tls = url.getScheme().equals("https");
    settings.set(RestOptions.RETRY_MAX_ATTEMPTS, 2);
    settings.set(RestOptions.RETRY_DELAY, Duration.ofSeconds(1));
    settings.setString("security.ssl.rest.enabled", String.valueOf(tls));
    options.forEach(settings::setString);
    settings.set(RestOptions.ADDRESS, url.getHost());
    settings.set(RestOptions.PORT, url.getPort() >= 0 ? url.getPort() : tls ? 443 : 80);
    settings.set(RestOptions.PATH, url.getPath());
    try {
      return new RestClusterClient<>(settings, "myolake");
    } catch (Exception e) {
      throw Futures.failure("reach Flink at " + url, e);
    }
  }

  /** Fails unless the cluster answers. */
  void check() throws IOException {
    Futures.await(client.listJobs(), "reach Flink at " + url);
  }

  /**
   * The state of a live job that something else has submitted, in Flink's word; empty if there is
   * none.
   */
  public Optional<String> othersJob() throws IOException {
    return Futures.await(client.listJobs(), "reach Flink at " + url).stream()
        .filter(
            job ->
                job.getJobName().startsWith("myolake ")
                    && !job.getJobState().isGloballyTerminalState())
        .map(job -> job.getJobState().name().toLowerCase(Locale.ROOT))
        .findFirst();
  }

  /**
   * A job of the same state folder that is not the one wanted is first stopped with a savepoint.
   */
  @Override
  public RunningJob submit(Launch launch) throws IOException {
    for (JobStatusMessage other : Futures.await(client.listJobs(), "reach Flink at " + url)) {
      if (other.getJobName().startsWith(launch.family())
          && !other.getJobState().isGloballyTerminalState()) {
        Optional<org.apache.flink.core.fs.Path> start = launch.state().latestStart();
        if (launch.from() != null || start.isEmpty()) {
          Futures.await(client.cancel(other.getJobId()), "cancel the job that runs");
          Futures.await(client.requestJobResult(other.getJobId()), "cancel the job that runs");
          continue;
        }
        RunningJob running =
            new RunningJob(client, () -> client, other.getJobId(), launch.state(), start.get());
        if (other.getJobName().equals(launch.name())) {
          return running;
        }
        running.stop();
      }
    }
    return withJars(jars -> RunningJob.start(client, () -> client, launch, jars));
  }

  /** The slots that no job has. */
  public int freeSlots() throws IOException {
    return Futures.await(client.getClusterOverview(), "reach Flink at " + url)
        .getNumSlotsAvailable();
  }

  /** As {@link EmbeddedFlink#run}. The cluster cancels the job soon after this process has died. */
  public void run(
      Consumer<StreamExecutionEnvironment> job,
      int parallelism,
      String counter,
      LongConsumer progress)
      throws IOException {
    JobGraph graph = BoundedJobs.graph(job, parallelism);
    graph.setInitialClientHeartbeatTimeout(ORPHANED.toMillis());
    JobID id =
        withJars(
            jars -> {
              jars.forEach(jar -> graph.addJar(new org.apache.flink.core.fs.Path(jar)));
              return Futures.await(client.submitJob(graph), "start the Flink job");
            });
    CompletableFuture<JobResult> result = client.requestJobResult(id);
    while (!Futures.await(
        result.handle((ended, error) -> true).completeOnTimeout(false, 1, TimeUnit.SECONDS),
        "run the Flink job")) {
      // Both may fail just as the job ends.
      Futures.await(
              client
                  .reportHeartbeat(id, System.currentTimeMillis() + ORPHANED.toMillis())
                  .thenCompose(
                      heard -> client.getAccumulators(id, RemoteFlink.class.getClassLoader()))
                  .handle(
                      (counts, error) ->
                          error == null && counts.get(counter) instanceof Long count
                              ? OptionalLong.of(count)
                              : OptionalLong.empty()),
              "ask Flink")
          .ifPresent(progress);
    }
    JobResult ended = Futures.await(result, "run the Flink job");
    if (!ended.isSuccess()) {
      throw RunningJob.failure(ended);
    }
  }

  private interface Submission<T> {
    T with(List<URI> jars) throws IOException;
  }

  private <T> T withJars(Submission<T> submission) throws IOException {
    Path jar = Files.createDirectories(scratch).resolve("myolake-job.jar");
    JobJar.write(jar);
    // As "flink run" unpacks it.
    try (PackagedProgram program = PackagedProgram.newBuilder().setJarFile(jar.toFile()).build()) {
      List<URI> jars = new ArrayList<>();
      for (URL each : program.getJobJarAndDependencies()) {
        jars.add(each.toURI());
      }
      return submission.with(jars);
    } catch (ProgramInvocationException | URISyntaxException e) {
      throw Futures.failure("open the job's jar", e);
    } finally {
      Files.deleteIfExists(jar);
    }
  }

  @Override
  public void close() {
    client.close();
  }
}
