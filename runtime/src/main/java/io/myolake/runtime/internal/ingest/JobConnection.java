package io.myolake.runtime.internal.ingest;

import io.myolake.agent.kafka.FrameSender;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Survey;
import io.myolake.infra.Backlog;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.study.Bindings;
import io.myolake.lakehouse.internal.study.MendedNames;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.ServiceNotice;
import io.myolake.runtime.internal.pipeline.Pipeline;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Topics;
import io.myolake.settings.Clients;
import io.myolake.settings.Property;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A command's way into a home's tables: through the job of a service, or of a cluster, that runs
 * anyway, or else through a pipeline of its own, for which it holds the home.
 */
public final class JobConnection implements Closeable {
  private final HomeFolder home;
  private final Recipe recipe;
  private final ProgressListener listener;
  private final Closeable lock;

  /** The settings of the Kafka from which another's job reads; null if there is no such job. */
  private final @Nullable Map<String, String> others;

  private JobConnection(
      HomeFolder home,
      Recipe recipe,
      ProgressListener listener,
      Closeable lock,
      @Nullable Map<String, String> others) {
    this.home = home;
    this.recipe = recipe;
    this.listener = listener;
    this.lock = lock;
    this.others = others;
  }

  static JobConnection into(HomeFolder home, Recipe wanted, ProgressListener listener)
      throws IOException {
    ServiceNotice notice = ServiceNotice.awaitServing(home, listener).orElse(null);
    if (notice == null && home.settings().is(Property.FLINK_SUBMIT)) {
      return new JobConnection(home, wanted, listener, home.lock(listener), null);
    }
    warnOfIdleRecipe(home, wanted, listener);
    Recipe running = notice == null ? wanted : home.lastRecipe();
    if (!wanted.id().equals(running.id()) && !wanted.id().equals(Recipe.defaults().id())) {
      throw new IOException(
          "Cannot use this recipe: up runs on "
              + home.folder()
              + " with recipe "
              + running.id()
              + ". Leave out the recipe's flags, and reprocess with them afterwards");
    }
    return new JobConnection(
        home,
        running,
        listener,
        () -> {},
        notice == null ? Clients.kafka(home.settings()) : notice.kafka());
  }

  /** A job that something else runs has the recipe that it was submitted with. */
  public static void warnOfIdleRecipe(HomeFolder home, Recipe wanted, ProgressListener listener) {
    if (!home.settings().is(Property.FLINK_SUBMIT) && !wanted.id().equals(Recipe.defaults().id())) {
      listener.warn(
          "The flags of a recipe have no effect on the job, since flink.submit is false."
              + " Submit the job itself with --recipe, or reprocess with these flags afterwards");
    }
  }

  /** The one that new recordings get. */
  Recipe recipe() {
    return recipe;
  }

  /** Whether an interrupted run may have left work that nobody else will do. */
  boolean hasLeftovers() throws IOException {
    return others == null && home.state().wasInterrupted();
  }

  void run(List<Survey> surveys, MendedNames mended) throws IOException {
    long frames = surveys.stream().mapToLong(Survey::frames).sum();
    run(
        surveys.stream().map(survey -> survey.recording().id().study()).toList(),
        frames,
        (kafka, check) -> send(surveys, mended, frames, kafka, check));
  }

  /** Returns when all that is sent has been committed. */
  void run(Collection<String> studies, long frames, Pipeline.Sending unsigned) throws IOException {
    Pipeline.Sending sending = (kafka, check) -> unsigned.send(signing(kafka), check);
    if (others == null) {
      new Pipeline(home, recipe, listener).run(studies, frames, sending);
      return;
    }
    Delivery delivery = new Delivery(studies, frames, sending);
    if (!home.settings().is(Property.FLINK_SUBMIT)) {
      delivery.run(others, () -> {});
      return;
    }
    // A withdrawal stores all that the broker has, and then empties it, so its offsets begin anew.
    while (true) {
      String posting = ServiceNotice.posting(home);
      ServiceNotice notice =
          ServiceNotice.awaitServing(home, listener).orElseThrow(JobConnection::stopped);
      try {
        delivery.run(notice.kafka(), Pipeline.everySecond(() -> checkServing(posting)));
        return;
      } catch (IOException e) {
        if (ServiceNotice.posting(home).equals(posting)) {
          throw e;
        }
      }
    }
  }

  private Map<String, String> signing(Map<String, String> kafka) throws IOException {
    if (!Lake.existsIn(home.lake())) {
      return kafka;
    }
    try (Lake lake = Lake.open(home.lake())) {
      return Bindings.of(lake).signing(kafka);
    }
  }

  private void checkServing(String posting) throws IOException {
    if (ServiceNotice.find(home).isEmpty() || !ServiceNotice.posting(home).equals(posting)) {
      throw stopped();
    }
  }

  private static IOException stopped() {
    return new IOException(
        "Cannot finish: up has stopped. What Kafka has taken is kept; run this again");
  }

  /** Sends to another's job and waits for it. After a failure it may be run again. */
  private final class Delivery {
    private final Collection<String> studies;
    private final long frames;
    private final Pipeline.Sending sending;
    private boolean sent;

    Delivery(Collection<String> studies, long frames, Pipeline.Sending sending) {
      this.studies = studies;
      this.frames = frames;
      this.sending = sending;
    }

    void run(Map<String, String> kafka, Pipeline.Check check) throws IOException {
      try (Backlog backlog = new Backlog(kafka)) {
        if (!sent) {
          backlog.create(
              studies.stream().map(Topics::frames).toList(),
              home.settings().whole(Property.KAFKA_PARTITIONS));
          sending.send(kafka, check);
          sent = true;
        }
        backlog.await(
            left -> {
              check.run();
              listener.progress("Processing", frames - left, frames);
            });
      }
    }
  }

  private void send(
      List<Survey> surveys,
      MendedNames mended,
      long frames,
      Map<String, String> kafka,
      Pipeline.Check check)
      throws IOException {
    AtomicLong sent = new AtomicLong();
    try (FrameSender sender = new FrameSender(kafka)) {
      Set<Subject> withdrawn = others == null ? Set.of() : home.withdrawn();
      for (Survey survey : surveys) {
        Subject subject = Subject.of(survey.recording().id());
        if (withdrawn.contains(subject)) {
          listener.error(
              "Cannot store "
                  + survey.recording().id()
                  + ": its subject has been withdrawn meanwhile");
          continue;
        }
        try {
          survey.send(
              frame -> {
                check.run();
                sender.send(
                    new Frame(
                        frame.recording(),
                        mended.freeSeries(frame.recording().id(), frame.series()),
                        frame.sequence(),
                        frame.last(),
                        frame.blocks(),
                        frame.rejects()));
                listener.progress("Sending", sent.incrementAndGet(), frames);
              });
        } catch (InputException e) {
          // It has changed or gone since it was checked. The others still go in.
          listener.error(e.getMessage());
        }
      }
      sender.flush();
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
