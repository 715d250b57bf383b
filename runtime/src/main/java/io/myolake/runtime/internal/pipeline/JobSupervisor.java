package io.myolake.runtime.internal.pipeline;

import io.myolake.dashboard.Observer;
import io.myolake.infra.Flink;
import io.myolake.infra.Launch;
import io.myolake.infra.RemoteFlink;
import io.myolake.infra.RunningJob;
import io.myolake.runtime.ProgressListener;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Keeps a service's job running, and says how it is doing. */
final class JobSupervisor {
  /** A job counts as failing for this long after a failure, and if it takes longer to start. */
  private static final Duration GRACE = Duration.ofSeconds(60);

  private final Flink flink;
  private final Launch launch;
  private final ProgressListener listener;
  private @Nullable RunningJob job;
  private Instant running = Instant.now();
  private RunningJob.@Nullable Failure failure;
  private String said = "";

  /** Submits the job, unless something else runs it. */
  JobSupervisor(Flink flink, Launch launch, boolean submits, ProgressListener listener)
      throws IOException {
    this.flink = flink;
    this.launch = launch;
    this.listener = listener;
    job = submits ? JobStarter.submit(flink, launch, listener) : null;
  }

  /** Null if something else runs it. */
  @Nullable RunningJob job() {
    return job;
  }

  /** Fails if the job has ended. */
  Observer.Service look() throws IOException {
    String state = job == null ? others() : own(job);
    Instant now = Instant.now();
    running = state.equals("running") ? now : running;
    String trouble =
        failure != null && failure.time().plus(GRACE).isAfter(now)
            ? "The job has failed, and goes back to its last checkpoint: " + failure.cause()
            : running.plus(GRACE).isBefore(now)
                ? "The job has not run since "
                    + running.truncatedTo(ChronoUnit.SECONDS)
                    + ": it is "
                    + state
                : null;
    if (trouble != null && !trouble.equals(said)) {
      listener.warn(trouble);
    } else if (trouble == null && !said.isEmpty()) {
      listener.say("The job has run for a minute without a failure");
    }
    said = trouble == null ? "" : trouble;
    return new Observer.Service("running", state, trouble);
  }

  private String others() {
    try {
      return ((RemoteFlink) flink).othersJob().orElse("gone");
    } catch (IOException e) {
      return "unreachable";
    }
  }

  private String own(RunningJob current) throws IOException {
    RunningJob.State state;
    try {
      state = current.state();
    } catch (IOException e) {
      // A job ends rather than go back to a damaged checkpoint.
      if (!JobStarter.setAsideDamagedState(launch, listener)) {
        throw e;
      }
      job = flink.submit(launch.resumed());
      return "starting";
    }
    try {
      if (state == RunningJob.State.GONE) {
        job = JobStarter.submit(flink, launch.resumed(), listener);
        listener.warn("Flink had lost the job. It goes on from its last checkpoint");
      } else if (state != RunningJob.State.UNREACHABLE) {
        current.failures().stream().findFirst().ifPresent(latest -> failure = latest);
      }
    } catch (IOException e) {
      if (state == RunningJob.State.GONE) {
        failure = new RunningJob.Failure(Instant.now(), String.valueOf(e.getMessage()));
      }
    }
    return state.name().toLowerCase(Locale.ROOT);
  }
}
