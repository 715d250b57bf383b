package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.dashboard.Observer;
import io.myolake.dashboard.StatusServer;
import io.myolake.infra.Backlog;
import io.myolake.infra.Broker;
import io.myolake.infra.Flink;
import io.myolake.infra.RunningJob;
import io.myolake.jobs.reprocess.Staleness;
import io.myolake.lakehouse.StoredRecording;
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
public final class Service {
  private static final Duration PAUSE = Duration.ofSeconds(1);

  private final Home home;
  private final Recipe recipe;
  private final Parts parts;
  private final Console console;
  private final Pipeline pipeline;
  private final Observer observer;
  private final CountDownLatch stopped = new CountDownLatch(1);

  /** The tables are kept up at this period. */
  public Service(Home home, Recipe recipe, Parts parts, Duration upkeep, Console console) {
    this.home = home;
    this.recipe = recipe;
    this.parts = parts;
    this.console = console;
    pipeline = new Pipeline(home, recipe, parts, upkeep, console);
    observer = observer(home);
  }

  /** One that looks at a home's tables. */
  public static Observer observer(Home home) {
    return new Observer(
        home.settings(),
        home.folder(),
        home.lake(),
        lake -> Staleness.of(lake, StoredRecording.all(lake).values()),
        Clock.systemUTC());
  }

  /** One for a home on which no service runs. */
  public static Observer bystander(Home home) throws IOException {
    Observer observer = observer(home);
    observer.service(new Observer.Service(Notice.wasServed(home) ? "down" : "idle", null, null));
    observer.kafka(home.hasOwnBroker() ? null : Clients.kafka(home.settings()));
    return observer;
  }

  /**
   * Returns after {@link #stop}. It steps aside meanwhile for a withdrawal or a repair, which needs
   * the broker and the job to itself.
   *
   * @param from as in {@link Launch}, for the first start
   */
  public void run(@Nullable String from) throws IOException {
    Passage.warnOfIdleRecipe(home, recipe, console);
    Closeable claim = Notice.claim(home, console);
    observer.service(new Observer.Service("starting", null, null));
    try (claim;
        observer;
        StatusServer server = new StatusServer(home.settings(), observer)) {
      String agents =
          home.hasOwnBroker()
              ? home.brokerSetup().advertised().toString()
              : home.settings().text(Property.KAFKA_SERVERS);
      Notice absent = new Notice(server.url(), agents, Map.of());
      absent.post(home);
      observer.watch();
      for (String start = from; stopped.getCount() > 0; start = null) {
        Closeable lock = Ingest.lock(home, console);
        try (lock) {
          Advice.onModels(home, recipe, line -> true, console);
          pipeline.serve(
              start,
              (kafka, backlog, flink, launch) ->
                  serve(
                      absent,
                      kafka,
                      new Supervisor(
                          flink, launch, home.settings().is(Property.FLINK_SUBMIT), console)));
        }
        if (stopped.getCount() > 0) {
          console.say(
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
      Notice absent, Map<String, String> kafka, Supervisor supervisor) throws IOException {
    Erasure.tellAgents(home, kafka, console);
    new Notice(absent.url(), absent.agents(), kafka).post(home);
    observer.kafka(kafka);
    boolean open =
        home.hasOwnBroker() && home.settings().text(Property.BROKER_LOGIN).equals("none");
    console.say(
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

  /** Runs the broker and Flink with no job, until {@link #stop}. */
  public void runBare(int flinkPort) throws IOException {
    Closeable lock = Ingest.lock(home, console);
    try (lock;
        Broker broker = parts.broker(home, console);
        Backlog backlog = new Backlog(broker.clientSettings())) {
      Flink flink = parts.flink(home, console);
      try (flink) {
        backlog.cluster();
        console.say(
            "Up, with no job: kafka.servers is "
                + broker.clientSettings().get("bootstrap.servers")
                + ", and flink.url is http://127.0.0.1:"
                + flinkPort
                + ". Ctrl-C stops it");
        boolean waits = true;
        while (waits) {
          waits = goesOn();
        }
      }
    }
  }

  private boolean isWanted() throws IOException {
    try (Closeable turn = Turn.tryTake(home.pauseLock())) {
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

  /** Any thread may call it. */
  public void stop() {
    stopped.countDown();
  }
}
