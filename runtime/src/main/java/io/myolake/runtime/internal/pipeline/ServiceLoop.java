package io.myolake.runtime.internal.pipeline;

import io.myolake.dashboard.Observer;
import io.myolake.infra.RunningJob;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.StudyService;
import io.myolake.runtime.WebServer;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.LockFile;
import io.myolake.runtime.internal.home.ServiceNotice;
import io.myolake.runtime.internal.ingest.JobConnection;
import io.myolake.runtime.internal.ingest.RunWarnings;
import io.myolake.runtime.internal.status.StaleRecordings;
import io.myolake.runtime.internal.upkeep.SubjectErasure;
import io.myolake.settings.Clients;
import io.myolake.settings.Property;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The pipeline for as long as it is wanted, with a broker that agents can reach, and routes for
 * monitors.
 */
public final class ServiceLoop implements StudyService {
  private static final Duration PAUSE = Duration.ofSeconds(1);

  private final HomeFolder home;
  private final Recipe recipe;

  private final ProgressListener listener;
  private final WebServer.Starter web;
  private final Pipeline pipeline;
  private final Observer observer;
  private final CountDownLatch stopped = new CountDownLatch(1);

  /** The tables are kept up at this period. */
  public ServiceLoop(
      HomeFolder home,
      Recipe recipe,
      Deployment parts,
      Duration upkeep,
      WebServer.Starter web,
      ProgressListener listener) {
    this.web = web;
    this.home = home;
    this.recipe = recipe;

    this.listener = listener;
    pipeline = new Pipeline(home, recipe, parts, upkeep, listener);
    observer = observer(home);
  }

  /** One that looks at a home's tables. */
  public static Observer observer(HomeFolder home) {
    return new Observer(
        home.settings(), home.folder(), home.lake(), new StaleRecordings(), Clock.systemUTC());
  }

  /** One for a home on which no service runs. */
  public static Observer bystander(HomeFolder home) throws IOException {
    Observer observer = observer(home);
    observer.service(
        new Observer.Service(ServiceNotice.wasServed(home) ? "down" : "idle", null, null));
    observer.kafka(home.hasOwnBroker() ? null : Clients.kafka(home.settings()));
    return observer;
  }

  /**
   * It steps aside meanwhile for a withdrawal or a repair, which needs the broker and the job to
   * itself.
   */
  @Override
  public void run(@Nullable String from) throws IOException {
    JobConnection.warnOfIdleRecipe(home, recipe, listener);
    Closeable claim = ServiceNotice.claim(home, listener);
    observer.service(new Observer.Service("starting", null, null));
    try (claim;
        observer;
        WebServer server = web.start(home.settings(), observer)) {
      String agents =
          home.hasOwnBroker()
              ? home.brokerSetup().advertised().toString()
              : home.settings().text(Property.KAFKA_SERVERS);
      ServiceNotice absent = new ServiceNotice(server.url(), agents, Map.of());
      absent.post(home);
      observer.watch();
      for (String start = from; stopped.getCount() > 0; start = null) {
        Closeable lock = home.lock(listener);
        try (lock) {
          RunWarnings.onModels(home, recipe, line -> true, listener);
          pipeline.serve(
              start,
              (kafka, backlog, flink, launch) ->
                  serve(
                      absent,
                      kafka,
                      new JobSupervisor(
                          flink, launch, home.settings().is(Property.FLINK_SUBMIT), listener)));
        }
        if (stopped.getCount() > 0) {
          listener.say(
              "Paused for a withdrawal or a repair. Agents keep their frames until it is done");
        }
        boolean waits = true;
        while (waits) {
          waits = isWanted() && goesOn();
        }
      }
    }
  }

  private @Nullable RunningJob serve(
      ServiceNotice absent, Map<String, String> kafka, JobSupervisor supervisor)
      throws IOException {
    SubjectErasure.tellAgents(home, kafka, listener);
    new ServiceNotice(absent.url(), absent.agents(), kafka).post(home);
    observer.kafka(kafka);
    boolean open =
        home.hasOwnBroker() && home.settings().text(Property.BROKER_LOGIN).equals("none");
    listener.say(
        "Up: agents send to "
            + (open ? "--kafka " : "")
            + absent.agents()
            + ", the dashboard is at "
            + absent.url()
            + "/, and monitors ask "
            + absent.url()
            + "/health. Ctrl-C stops it");
    do {
      observer.service(supervisor.look());
    } while (!isWanted() && goesOn());
    observer.service(
        new Observer.Service(stopped.getCount() > 0 ? "paused" : "stopping", null, null));
    observer.kafka(null);
    absent.post(home);
    return supervisor.job();
  }

  private boolean isWanted() throws IOException {
    try (Closeable turn = LockFile.tryTake(home.pauseLock())) {
      return turn == null;
    }
  }

  /** Waits a moment. */
  private boolean goesOn() throws InterruptedIOException {
    try {
      return !stopped.await(PAUSE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Cannot go on: interrupted");
    }
  }

  @Override
  public void stop() {
    stopped.countDown();
  }
}
