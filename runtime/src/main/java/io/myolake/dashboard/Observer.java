package io.myolake.dashboard;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeAddress;
import io.myolake.lakehouse.write.Progress;
import io.myolake.runtime.internal.status.AlertRules;
import io.myolake.runtime.internal.status.KafkaView;
import io.myolake.runtime.internal.status.LakeFacts;
import io.myolake.runtime.internal.status.LazyLake;
import io.myolake.runtime.internal.status.RecentRejects;
import io.myolake.runtime.internal.status.StatusText;
import io.myolake.runtime.internal.status.StorageHealth;
import io.myolake.runtime.internal.status.Watchlist;
import io.myolake.schemas.RecordingId;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Looks at Kafka and the lake, and keeps what it saw last, so that a status never waits for either.
 */
public final class Observer implements Closeable {
  private static final Duration PULSE = Duration.ofSeconds(2);
  private static final Duration SURVEY = Duration.ofSeconds(5);
  private static final Duration FILES = Duration.ofSeconds(30);

  /** A look is followed by a rest that is this many times as long. */
  private static final int REST = 20;

  private static final Duration STUCK = Duration.ofSeconds(45);

  private final Settings settings;
  private final Path home;
  private final LakeAddress address;
  private final Staleness staleness;
  private final Clock clock;
  private final CountDownLatch closed = new CountDownLatch(1);

  private volatile Service service = new Service("idle", null, null);
  private volatile @Nullable Map<String, String> kafka;
  private volatile Pulse pulse = new Pulse(null, null, null, null);
  private volatile LakeFacts facts = LakeFacts.NONE;
  private final Watchlist watchlist = new Watchlist();
  private volatile StorageHealth storage = StorageHealth.SOUND;

  /** Since when the look at the lake that is under way has lasted. */
  private volatile @Nullable Instant asking;

  /** Finds the stale recordings of a lake, each with its reason. */
  public interface Staleness {
    /** As they are now. */
    Map<RecordingId, ?> of(Lake lake) throws IOException;
  }

  /**
   * What only the process that runs the job knows.
   *
   * @param state as in {@link Status#service}
   * @param failure null unless the job is in trouble
   */
  public record Service(String state, @Nullable String job, @Nullable String failure) {}

  private record Pulse(
      KafkaView.@Nullable Reading kafka,
      @Nullable String kafkaError,
      @Nullable Progress progress,
      @Nullable String lakeError) {}

  /** It has seen nothing yet. */
  public Observer(
      Settings settings, Path home, LakeAddress address, Staleness staleness, Clock clock) {
    this.settings = settings;
    this.home = home;
    this.address = address;
    this.staleness = staleness;
    this.clock = clock;
  }

  /** Takes the state of the service. */
  public void service(Service now) {
    service = now;
  }

  /** Takes the settings that reach Kafka, or null while there is none to reach. */
  public void kafka(@Nullable Map<String, String> client) {
    kafka = client;
  }

  @Nullable Map<String, String> kafka() {
    return kafka;
  }

  LakeAddress address() {
    return address;
  }

  List<Watchlist.ModelTrouble> models() {
    return watchlist.models();
  }

  Instant now() {
    return clock.instant();
  }

  /** Looks once, and gives the result. */
  public Status look() {
    try (Connections connections = new Connections()) {
      connections.pulse();
      connections.survey();
      connections.files();
    }
    return status();
  }

  /** Looks again and again until it is closed. */
  public void watch() {
    repeat("pulse", PULSE, Connections::pulse);
    repeat("survey", SURVEY, Connections::survey);
    repeat("files", FILES, Connections::files);
  }

  private void repeat(String name, Duration least, Consumer<Connections> look) {
    Thread thread =
        new Thread(
            () -> {
              try (Connections connections = new Connections()) {
                long rest;
                do {
                  long began = System.nanoTime();
                  look.accept(connections);
                  rest =
                      Math.min(
                          Math.max(least.toNanos(), REST * (System.nanoTime() - began)),
                          least.equals(PULSE) ? 2 * least.toNanos() : 60 * least.toNanos());
                } while (!closed.await(rest, TimeUnit.NANOSECONDS));
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            },
            "myolake-" + name);
    thread.setDaemon(true);
    thread.start();
  }

  private interface Look {
    void run() throws IOException;
  }

  /** One thread's connections. */
  private final class Connections implements AutoCloseable {
    private final LazyLake lake = new LazyLake(address);
    private final RecentRejects rejects = new RecentRejects();
    private @Nullable KafkaView view;
    private @Nullable Map<String, String> viewed;

    void pulse() {
      KafkaView.Reading reading = null;
      String kafkaError = null;
      try {
        reading = read();
      } catch (IOException | RuntimeException e) {
        kafkaError = "Cannot reach Kafka: " + StatusText.cause(e);
      }
      asking = clock.instant();
      try {
        Lake tables = lake.get();
        lake.touchWarehouse();
        pulse =
            new Pulse(
                reading,
                kafkaError,
                tables == null ? new Progress(Map.of(), null) : Progress.of(tables),
                null);
      } catch (IOException | RuntimeException e) {
        lake.close();
        pulse =
            new Pulse(
                reading,
                kafkaError,
                null,
                "Cannot read the tables at " + address + ": " + StatusText.cause(e));
      }
      asking = null;
    }

    private KafkaView.@Nullable Reading read() throws IOException {
      Map<String, String> client = kafka;
      if (view != null && !Objects.equals(client, viewed)) {
        view.close();
        view = null;
      }
      if (client == null) {
        return null;
      }
      if (view == null) {
        view = KafkaView.ofDevices(client, settings.whole(Property.KAFKA_GENERATION));
        viewed = client;
      }
      return view.read(clock.instant().minus(settings.length(Property.ALERTS_LAG)));
    }

    void survey() {
      attempt(
          () -> {
            Lake tables = lake.get();
            facts =
                tables == null
                    ? LakeFacts.NONE
                    : LakeFacts.of(tables, staleness, rejects, clock.instant());
            if (tables != null) {
              watchlist.refresh(tables);
            }
          });
    }

    void files() {
      attempt(() -> storage = StorageHealth.of(lake, clock.instant()));
    }

    private void attempt(Look look) {
      try {
        look.run();
      } catch (IOException | RuntimeException e) {
        // The pulse tells of a lake that is away.
        System.getLogger(Observer.class.getName())
            .log(System.Logger.Level.WARNING, "Cannot survey the tables", e);
        lake.close();
      }
    }

    @Override
    public void close() {
      lake.close();
      if (view != null) {
        view.close();
      }
    }
  }

  /** From what it saw last. */
  Status status() {
    Instant now = clock.instant();
    Pulse seen = pulse;
    LakeFacts known = facts;
    Service own = service;
    Instant asked = asking;
    AlertRules rules = new AlertRules(settings, now);
    rules.raise(
        Alert.DOWN,
        own.state.equals("down") ? "up has run on this home, and does not run now" : null);
    rules.raise(Alert.KAFKA_UNREACHABLE, kafka == null ? null : seen.kafkaError);
    rules.raise(
        Alert.LAKE_UNREACHABLE,
        asked != null && asked.plus(STUCK).isBefore(now)
            ? "The tables at " + address + " do not answer"
            : seen.lakeError);
    rules.raise(Alert.JOB_FAILING, own.failure);
    Long lag =
        seen.kafka == null || seen.progress == null
            ? null
            : rules.topics(seen.kafka, seen.progress);
    List<Status.Device> devices =
        seen.kafka == null || seen.progress == null
            ? List.of()
            : rules.devices(seen.kafka, seen.progress, known);
    rules.facts(known);
    rules.storage(storage);
    rules.watch(watchlist);
    rules.disk(home);
    List<Status.Alarm> alarms = rules.alarms();
    Instant committed = seen.progress == null ? null : seen.progress.committed();
    return new Status(
        Status.VERSION,
        StatusText.time(now),
        alarms.isEmpty() ? "ok" : alarms.get(0).level(),
        own.state,
        own.job,
        alarms,
        lag,
        committed == null ? null : StatusText.time(committed),
        known.rows(),
        devices,
        known.stale());
  }

  @Override
  public void close() {
    closed.countDown();
  }
}
