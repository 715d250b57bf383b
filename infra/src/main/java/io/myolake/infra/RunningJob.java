package io.myolake.infra;

import io.myolake.infra.internal.FailoverCheck;
import io.myolake.infra.internal.Futures;
import io.myolake.infra.internal.StateLayout;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.client.program.ClusterClient;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.core.execution.CheckpointType;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.rest.messages.EmptyRequestBody;
import org.apache.flink.runtime.rest.messages.JobExceptionsHeaders;
import org.apache.flink.runtime.rest.messages.job.JobExceptionsMessageParameters;

/** A job without an end, on any cluster. */
public final class RunningJob {
  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(150);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

  private static final int STOP_TRIES = 3;
  private static final int RESTART_WAITS = 400;

  private final ClusterClient<?> cluster;
  private final Rest rest;
  private final JobID id;
  private final StateFolder state;
  private final Path start;
  private boolean drained;

  /** Only the REST interface tells of failures that a job has outlived. */
  interface Rest {
    RestClusterClient<?> client() throws IOException;
  }

  /** Why and when the job has gone back to a checkpoint. */
  public record Failure(Instant time, String cause) {}

  /** What can be said of a job that has not ended. */
  public enum State {
    RUNNING,
    /** It starts, or starts again after a failure. */
    STARTING,
    /** The cluster does not answer. */
    UNREACHABLE,
    /** The cluster has forgotten it, as one without high availability does with its JobManager. */
    GONE
  }

  RunningJob(ClusterClient<?> cluster, Rest rest, JobID id, StateFolder state, Path start) {
    this.cluster = cluster;
    this.rest = rest;
    this.id = id;
    this.state = state;
    this.start = start;
  }

  static RunningJob start(ClusterClient<?> cluster, Rest rest, Launch launch, List<URI> jars)
      throws IOException {
    SavepointRestoreSettings restore = launch.restore();
    Path start = launch.state().newStart(launch.kafka());
    JobGraph graph = launch.graph(start);
    graph.setSavepointRestoreSettings(restore);
    FailoverCheck.addTo(graph, start.getParent());
    jars.forEach(jar -> graph.addJar(new Path(jar)));
    Futures.await(cluster.submitJob(graph), "start the Flink job");
    return new RunningJob(cluster, rest, graph.getJobID(), launch.state(), start);
  }

  /** Fails if the job has ended, with the cause. */
  public State state() throws IOException {
    JobStatus status;
    try {
      status = Futures.await(cluster.getJobStatus(id), "ask Flink");
    } catch (IOException e) {
      return isForgotten() ? State.GONE : State.UNREACHABLE;
    }
    if (status.isGloballyTerminalState()) {
      throw failure(Futures.await(cluster.requestJobResult(id), "run the Flink job"));
    }
    return status == JobStatus.RUNNING ? State.RUNNING : State.STARTING;
  }

  /** Flink's error for a job that it does not know is that for any other trouble. */
  private boolean isForgotten() throws IOException {
    return Futures.await(
        rest.client()
            .listJobs()
            .handle(
                (jobs, error) ->
                    error == null && jobs.stream().noneMatch(job -> job.getJobId().equals(id))),
        "ask Flink");
  }

  /** Fails if the job has ended or is gone. */
  public void check() throws IOException {
    if (state() == State.GONE) {
      throw new IOException(
          "Cannot run the Flink job: its JobManager has started again. Run the command again");
    }
  }

  static IOException failure(JobResult ended) {
    return Futures.failure(
        "run the Flink job",
        ended
            .getSerializedThrowable()
            .<Throwable>map(error -> error.deserializeError(RunningJob.class.getClassLoader()))
            .orElseGet(() -> new IOException("it was cancelled or stopped in Flink")));
  }

  /** The latest of its failures, the newest first. Flink keeps 16. */
  public List<Failure> failures() throws IOException {
    JobExceptionsMessageParameters job = new JobExceptionsMessageParameters();
    job.jobPathParameter.resolve(id);
    return Futures.await(
            rest.client()
                .sendRequest(
                    JobExceptionsHeaders.getInstance(), job, EmptyRequestBody.getInstance()),
            "ask Flink")
        .getExceptionHistory()
        .getEntries()
        .stream()
        .map(
            entry ->
                new Failure(
                    Instant.ofEpochMilli(entry.getTimestamp()), firstCause(entry.getStacktrace())))
        .toList();
  }

  private static String firstCause(String trace) {
    return trace
        .lines()
        .filter(line -> line.startsWith("Caused by: "))
        .reduce((outer, inner) -> inner)
        .orElse(trace.lines().findFirst().orElse(""))
        .replaceFirst("^(Caused by: )?([\\w.$]+(Exception|Throwable): )*", "");
  }

  /**
   * Returns when the job has stored what the backlog holds now. The job reports its offsets only at
   * checkpoints, so this asks for them: often at first, and ever less often in a long wait.
   *
   * @param left takes the size of the backlog now and then
   */
  public void drain(Backlog backlog, LongConsumer left) throws IOException {
    Backlog.Wait wait = backlog.beginWait();
    long began = System.nanoTime();
    while (true) {
      boolean taken = checkpoint();
      long next =
          System.nanoTime() + Math.min((System.nanoTime() - began) / 10, LONGEST_PAUSE.toNanos());
      long size;
      do {
        // The commit, and with it the offsets, comes a moment after the checkpoint.
        Futures.pause(SHORTEST_PAUSE);
        size = wait.left();
      } while (size > 0 && System.nanoTime() - next < 0);
      left.accept(size);
      if (taken && size == 0) {
        drained = true;
        return;
      }
    }
  }

  /** False while the job is starting or restarting. */
  boolean checkpoint() throws IOException {
    check();
    return Futures.await(
        cluster
            .triggerCheckpoint(id, CheckpointType.CONFIGURED)
            .handle((path, error) -> error == null),
        "take a checkpoint");
  }

  /** Commits all that the job has processed, and stops it with a savepoint for its next start. */
  public void stop() throws IOException {
    // The job declines snapshots while it makes a subject's state anew, and would start again over
    // this one.
    while (!drained && !checkpoint() && state() == State.RUNNING) {
      Futures.pause(SHORTEST_PAUSE);
    }
    Path savepoints = StateLayout.savepoints(start);
    for (int tries = 1; ; tries++) {
      try {
        Futures.await(
            cluster.stopWithSavepoint(
                id, false, savepoints.toString(), SavepointFormatType.CANONICAL),
            "stop the Flink job");
        break;
      } catch (IOException e) {
        // The job goes on from a checkpoint, and so past any savepoint that it has left here.
        StateFolder.delete(savepoints);
        if (tries == STOP_TRIES) {
          throw e;
        }
        for (int waits = 0; waits < RESTART_WAITS && !checkpoint(); waits++) {
          Futures.pause(SHORTEST_PAUSE);
        }
      }
    }
    Futures.await(cluster.requestJobResult(id), "stop the Flink job");
    state.keepOnly(start);
  }
}
