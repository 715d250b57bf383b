package io.myolake.infra;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;

/** A job on the embedded cluster. */
public final class RunningJob {
  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(150);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);
  private static final Duration LONGEST_STALL = Duration.ofMinutes(15);

  private static final int STOP_TRIES = 3;
  private static final int RESTART_WAITS = 400;

  private final MiniCluster cluster;
  private final JobID id;
  private final StateFolder state;
  private final Path start;
  private final CompletableFuture<JobResult> result;

  RunningJob(MiniCluster cluster, JobID id, StateFolder state, Path start) {
    this.cluster = cluster;
    this.id = id;
    this.state = state;
    this.start = start;
    this.result = cluster.requestJobResult(id);
  }

  /** Fails if the job has failed for good, with the cause. */
  public void check() throws IOException {
    if (result.isDone()) {
      throw failure(Futures.await(result, "run the Flink job"));
    }
  }

  static IOException failure(JobResult ended) {
    return Futures.failure(
        "run the Flink job",
        ended
            .getSerializedThrowable()
            .<Throwable>map(error -> error.deserializeError(RunningJob.class.getClassLoader()))
            .orElseGet(() -> new IOException("it was cancelled")));
  }

  /** How often the job has gone back to a checkpoint after a failure. */
  public int restarts() throws IOException {
    int restarts = 0;
    for (AccessExecutionVertex task :
        Futures.await(cluster.getExecutionGraph(id), "ask Flink").getAllExecutionVertices()) {
      restarts = Math.max(restarts, task.getCurrentExecutionAttempt().getAttemptNumber());
    }
    return restarts;
  }

  /**
   * Returns when the job has stored all of the backlog. The job reports its offsets only at
   * checkpoints, so this asks for them: often at first, and ever less often in a long wait.
   *
   * @param left takes the size of the backlog now and then
   */
  public void drain(Backlog backlog, LongConsumer left) throws IOException {
    long began = System.nanoTime();
    long progressed = began;
    long before = Long.MAX_VALUE;
    while (true) {
      boolean taken = checkpoint();
      long next =
          System.nanoTime() + Math.min((System.nanoTime() - began) / 10, LONGEST_PAUSE.toNanos());
      long size;
      do {
        // The commit, and with it the offsets, comes a moment after the checkpoint.
        pause(SHORTEST_PAUSE);
        size = backlog.size();
      } while (size > 0 && System.nanoTime() - next < 0);
      left.accept(size);
      if (taken && size == 0) {
        return;
      }
      long now = System.nanoTime();
      progressed = size < before ? now : progressed;
      before = size;
      if (now - progressed > LONGEST_STALL.toNanos()) {
        throw new IOException(
            "Cannot run the Flink job: it has stored nothing for "
                + LONGEST_STALL.toMinutes()
                + " minutes");
      }
    }
  }

  /** False while the job is starting or restarting. */
  private boolean checkpoint() throws IOException {
    check();
    return Futures.await(
        cluster.triggerCheckpoint(id).handle((path, error) -> error == null), "take a checkpoint");
  }

  private static void pause(Duration length) throws IOException {
    try {
      Thread.sleep(length.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("Cannot wait for the Flink job: interrupted", e);
    }
  }

  /** Commits all that the job has processed, and stops it with a savepoint for its next start. */
  public void stop() throws IOException {
    Path savepoints = StateFolder.savepoints(start);
    for (int tries = 1; ; tries++) {
      try {
        Futures.await(
            cluster.stopWithSavepoint(
                id, EmbeddedFlink.location(savepoints), false, SavepointFormatType.CANONICAL),
            "stop the Flink job");
        break;
      } catch (IOException e) {
        // The job goes on from a checkpoint, and so past any savepoint that it has left here.
        Folders.delete(savepoints);
        if (tries == STOP_TRIES) {
          throw e;
        }
        for (int waits = 0; waits < RESTART_WAITS && !checkpoint(); waits++) {
          pause(SHORTEST_PAUSE);
        }
      }
    }
    Futures.await(result, "stop the Flink job");
    state.keepOnly(start);
  }
}
