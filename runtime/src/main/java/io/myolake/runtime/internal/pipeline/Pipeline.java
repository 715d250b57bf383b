package io.myolake.runtime.internal.pipeline;

import io.myolake.infra.Backlog;
import io.myolake.infra.Broker;
import io.myolake.infra.Flink;
import io.myolake.infra.Launch;
import io.myolake.infra.RunningJob;
import io.myolake.infra.StateFolder;
import io.myolake.jobs.LiveJob;
import io.myolake.jobs.Wiring;
import io.myolake.jobs.internal.TopicGuard;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.write.Progress;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.LogFile;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.live.LiveForm;
import io.myolake.settings.Clients;
import io.myolake.settings.Property;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One life of a home's broker and job: start, work, stop with a savepoint. The caller has the
 * home's lock.
 */
public final class Pipeline {
  private static final Duration UPKEEP = Duration.ofMinutes(10);

  private final HomeFolder home;
  private final Recipe recipe;
  private final Deployment parts;
  private final BrokerStarter brokers;
  private final Duration upkeep;
  private final ProgressListener listener;

  /** Sends frames while the job runs. */
  public interface Sending {
    /** The check fails if the job has. */
    void send(Map<String, String> kafka, Check check) throws IOException;
  }

  /** Fails if the job has. */
  public interface Check {
    void run() throws IOException;
  }

  /**
   * Gives the job that is to be stopped, which is another if it had to be submitted anew; null if
   * it is not ours.
   */
  interface Work {
    @Nullable RunningJob run(Map<String, String> kafka, Backlog backlog, Flink flink, Launch launch)
        throws IOException;
  }

  public Pipeline(HomeFolder home, Recipe recipe, ProgressListener listener) {
    this(home, recipe, Deployment.PRIVATE, UPKEEP, listener);
  }

  public Pipeline(
      HomeFolder home,
      Recipe recipe,
      Deployment parts,
      Duration upkeep,
      ProgressListener listener) {
    this.home = home;
    this.recipe = recipe;
    this.parts = parts;
    brokers = new BrokerStarter(parts);
    this.upkeep = upkeep;
    this.listener = listener;
  }

  /**
   * Also finishes what an interrupted run has left in Kafka or in a checkpoint. The number of
   * frames is only for showing progress.
   */
  public void run(Collection<String> studies, long frames, Sending sending) throws IOException {
    pass(
        studies,
        null,
        false,
        (kafka, backlog, flink, launch) -> {
          RunningJob job = JobStarter.submit(flink, launch, listener);
          sending.send(kafka, everySecond(job::check));
          listener.progress("Processing", 0, frames);
          job.drain(backlog, left -> listener.progress("Processing", frames - left, frames));
          return job;
        });
  }

  /** A check may be a request to another computer. */
  public static Check everySecond(Check check) {
    AtomicLong last = new AtomicLong(System.nanoTime());
    return () -> {
      if (System.nanoTime() - last.get() > TimeUnit.SECONDS.toNanos(1)) {
        check.run();
        last.set(System.nanoTime());
      }
    };
  }

  /**
   * Runs for as long as the work does. What agents have sent by then may stay in the broker for the
   * next start.
   */
  void serve(@Nullable String from, Work work) throws IOException {
    pass(home.hasOwnBroker() ? List.of(RecordingId.DEFAULT_STUDY) : List.of(), from, true, work);
  }

  private void pass(
      Collection<String> studies, @Nullable String from, boolean persistent, Work work)
      throws IOException {
    StateFolder state = home.state();
    if (from == null) {
      checkState(state);
    }
    listener.progress("Starting", 0, 1);
    Closeable log = LogFile.open(home.log());
    try (log;
        BackgroundStart<Broker> broker =
            new BackgroundStart<>(() -> brokers.start(home, listener));
        BackgroundStart<Flink> flink = new BackgroundStart<>(() -> parts.flink(home, listener))) {
      LiveJob.prepare(home.lake(), recipe);
      home.noteRecipe(recipe);
      Map<String, String> kafka = broker.await().clientSettings();
      try (Backlog backlog = new Backlog(kafka)) {
        Wiring wiring = Wiring.of(home.settings(), kafka, backlog.cluster(), home.lake());
        backlog.create(
            studies.stream().map(Topics::frames).toList(),
            home.settings().whole(Property.KAFKA_PARTITIONS));
        checkTopics(wiring);
        Launch launch =
            new Launch(
                new LiveJob(wiring, recipe, LiveForm.of(home.settings().text(Property.LIVE_FORM)))
                    ::addTo,
                version(wiring),
                Deployment.parallelism(home),
                state,
                wiring.cluster(),
                Clients.flink(home.settings()),
                from,
                persistent);
        RunningJob job;
        Closeable housekeeping = new UpkeepTimer(home, backlog, upkeep, listener);
        try (housekeeping) {
          job = work.run(kafka, backlog, flink.await(), launch);
        }
        listener.progress("Finishing", 1, 1);
        if (job != null) {
          job.stop();
        }
        if (home.hasOwnBroker()) {
          backlog.trim();
        }
      }
    }
  }

  /**
   * The job checks the same, but would only fail again and again, beside a broker that is trimmed.
   */
  private void checkTopics(Wiring wiring) throws IOException {
    try (Lake lake = Lake.open(home.lake())) {
      if (Progress.of(lake).offsets().isEmpty()) {
        return;
      }
      try (TopicGuard topics = new TopicGuard(wiring.kafka(), wiring.cluster(), lake)) {
        topics.begin(lake);
      }
    } catch (TopicGuard.TopicReplacedException e) {
      if (home.settings().is(Property.FLINK_SUBMIT)) {
        throw e;
      }
      listener.warn(String.valueOf(e.getMessage()));
    }
  }

  /** A job that runs on with anything else, an old password included, is replaced. */
  private String version(Wiring wiring) {
    return String.join(
        "\n",
        Pipeline.class.getPackage().getImplementationVersion(),
        recipe.id(),
        new TreeMap<>(wiring.kafka()).toString(),
        new TreeMap<>(wiring.lake().properties()).toString(),
        String.valueOf(wiring.liveFeatures()),
        home.settings().text(Property.LIVE_FORM));
  }

  /**
   * The job's state says which frames the tables have, so without them it would drop those as
   * duplicates.
   */
  private void checkState(StateFolder state) throws IOException {
    if (!home.settings().is(Property.FLINK_SUBMIT)) {
      return;
    }
    boolean hasState = state.hasState();
    boolean hasLake = Lake.existsIn(home.lake());
    if (hasState && !hasLake) {
      throw new IOException(
          "Cannot add to "
              + home.folder()
              + ": "
              + home.lake()
              + " is missing or empty, but the job has state in "
              + state
              + ". Restore the tables from a backup, or use a new home");
    }
    if (!hasState && hasLake) {
      try (Lake lake = Lake.open(home.lake())) {
        if (!lake.isEmpty(LakeTable.RECORDINGS)) {
          listener.warn(
              "The job has no state in "
                  + state
                  + ". It makes each subject's again from the frames table, when their next frame comes");
        }
      }
    }
  }
}
