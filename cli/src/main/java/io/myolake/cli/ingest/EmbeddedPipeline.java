package io.myolake.cli.ingest;

import io.myolake.agent.kafka.FrameSender;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Survey;
import io.myolake.cli.output.Console;
import io.myolake.cli.output.Logs;
import io.myolake.infra.Backlog;
import io.myolake.infra.EmbeddedFlink;
import io.myolake.infra.EmbeddedKafka;
import io.myolake.infra.RunningJob;
import io.myolake.infra.StateFolder;
import io.myolake.jobs.LiveJob;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One pass of the embedded broker and Flink job: start, send, wait until all is committed, stop.
 */
final class EmbeddedPipeline {
  /** More would need more memory than the launcher gives, and there are no more partitions. */
  private static final int MOST_PARALLELISM = 4;

  private static final Duration UPKEEP = Duration.ofMinutes(10);

  private final Home home;
  private final Recipe recipe;
  private final int port;
  private final Duration upkeep;
  private final Console console;

  EmbeddedPipeline(Home home, Recipe recipe, Console console) {
    this(home, recipe, 0, UPKEEP, console);
  }

  /** The port is the broker's, or 0 for a free one. */
  EmbeddedPipeline(Home home, Recipe recipe, int port, Duration upkeep, Console console) {
    this.port = port;
    this.upkeep = upkeep;
    this.home = home;
    this.recipe = recipe;
    this.console = console;
  }

  /** Also finishes what an interrupted run has left in Kafka or in a checkpoint. */
  void run(List<Survey> surveys) throws IOException {
    long frames = surveys.stream().mapToLong(Survey::frames).sum();
    run(
        surveys.stream().map(survey -> survey.recording().id().study()).toList(),
        frames,
        (kafka, job) -> send(surveys, frames, kafka, job));
  }

  /** Sends frames while the job runs. */
  interface Sending {
    void send(Map<String, String> kafka, RunningJob job) throws IOException;
  }

  /** The same for frames from any sender. Their number is only for showing progress. */
  void run(Collection<String> studies, long frames, Sending sending) throws IOException {
    pass(
        studies,
        (kafka, job, backlog) -> {
          sending.send(kafka, job);
          console.progress("Processing", 0, frames);
          job.drain(backlog, left -> console.progress("Processing", frames - left, frames));
        });
  }

  /**
   * Runs for as long as {@code serving} does. What agents have sent by then may stay in the broker
   * for the next start.
   */
  void serve(Sending serving) throws IOException {
    pass(List.of(RecordingId.DEFAULT_STUDY), (kafka, job, backlog) -> serving.send(kafka, job));
  }

  static int parallelism() {
    return Math.min(MOST_PARALLELISM, Runtime.getRuntime().availableProcessors());
  }

  private interface Work {
    void run(Map<String, String> kafka, RunningJob job, Backlog backlog) throws IOException;
  }

  private void pass(Collection<String> studies, Work work) throws IOException {
    int parallelism = parallelism();
    console.progress("Starting", 0, 1);
    EmbeddedKafka.beforeHalt(
        () ->
            console.error(
                "The Kafka broker cannot go on, perhaps for a full disk: see " + home.log()));
    Closeable log = Logs.toFile(home.log());
    try (log;
        Starting<EmbeddedKafka> broker =
            new Starting<>(() -> EmbeddedKafka.start(home.kafka(), port));
        Starting<EmbeddedFlink> flink =
            new Starting<>(() -> EmbeddedFlink.start(parallelism, home.scratch()))) {
      LiveJob.prepare(home.lake(), recipe);
      home.noteRecipe(recipe);
      Map<String, String> kafka = broker.await().clientSettings();
      try (Backlog backlog = new Backlog(kafka, Topics.FRAMES, LiveJob.GROUP)) {
        backlog.create(studies.stream().map(Topics::frames).toList(), Topics.MESSAGE_BYTES);
        String cluster = backlog.cluster();
        LiveJob live = new LiveJob(kafka, cluster, home.lake(), recipe);
        RunningJob job =
            flink.await().submit(live::addTo, parallelism, new StateFolder(home.state()), cluster);
        Closeable housekeeping = new Housekeeping(home, backlog, upkeep, console);
        try (housekeeping) {
          work.run(kafka, job, backlog);
        }
        console.progress("Finishing", 1, 1);
        job.stop();
        backlog.trim();
      }
    }
  }

  private void send(List<Survey> surveys, long frames, Map<String, String> kafka, RunningJob job)
      throws IOException {
    AtomicLong sent = new AtomicLong();
    try (FrameSender sender = new FrameSender(kafka)) {
      for (Survey survey : surveys) {
        try {
          survey.send(
              frame -> {
                job.check();
                sender.send(frame);
                console.progress("Sending", sent.incrementAndGet(), frames);
              });
        } catch (InputException e) {
          // It has changed or gone since it was checked. The others still go in.
          console.error(e.getMessage());
        }
      }
      sender.flush();
    }
  }
}
