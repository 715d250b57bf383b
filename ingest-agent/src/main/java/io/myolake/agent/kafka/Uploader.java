package io.myolake.agent.kafka;

import io.myolake.agent.live.Messages;
import io.myolake.agent.spool.Position;
import io.myolake.agent.spool.Spool;
import io.myolake.agent.spool.SpoolReader;
import io.myolake.schemas.Frame;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import io.myolake.schemas.internal.MessageLimit;
import io.myolake.settings.internal.TopicDefaults;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;

/**
 * Sends a spool's frames in order, and takes them off it as Kafka acknowledges them. After a
 * failure it begins again at the first that was not, so a frame may be sent twice; the job drops
 * duplicates.
 */
public final class Uploader {
  /** So little that even a slow line delivers it within the producer's timeout. */
  private static final int MOST_IN_FLIGHT = 1 << 20;

  private static final int WAIT_MILLIS = 100;
  private static final int CONNECT_MILLIS = 5000;
  private static final Duration RETRY = Duration.ofSeconds(2);
  private static final Duration SILENCE = Duration.ofSeconds(15);

  private final Spool spool;
  private final Reporter reporter;
  private final Messages messages;
  private final Set<String> said = new HashSet<>();
  private volatile boolean finishing;
  private volatile long patience = Long.MAX_VALUE;
  private volatile long progressed = System.nanoTime();
  private volatile boolean offline;

  private record Flight(
      Future<@Nullable RecordMetadata> answer,
      @Nullable Frame frame,
      int bytes,
      @Nullable Position end) {}

  public Uploader(Spool spool, Reporter reporter, Messages messages) {
    this.reporter = reporter;
    this.spool = spool;
    this.messages = messages;
  }

  /** Makes {@link #run} return once the spool is empty, or has not shrunk for some time. */
  public void finish(Duration wait) {
    progressed = System.nanoTime();
    patience = wait.toNanos();
    finishing = true;
  }

  /** Whether Kafka has been out of reach since its last acknowledgement. */
  public boolean isOffline() {
    return offline;
  }

  private boolean isDone() {
    return finishing && (spool.waiting() == 0 || System.nanoTime() - progressed > patience);
  }

  /** Sends until it is finished. It takes Kafka's client settings. */
  public void run(Map<String, String> kafka) throws IOException, InterruptedException {
    Closeable reports = reporter.start(kafka, messages);
    try (reports) {
      sendAll(kafka);
    }
  }

  private void sendAll(Map<String, String> kafka) throws InterruptedException {
    progressed = System.nanoTime();
    Map<String, String> settings =
        new HashMap<>(
            Map.of(
                ProducerConfig.MAX_BLOCK_MS_CONFIG, String.valueOf(CONNECT_MILLIS),
                ProducerConfig.BATCH_SIZE_CONFIG, String.valueOf(128 << 10),
                ProducerConfig.BUFFER_MEMORY_CONFIG, String.valueOf(2 * Topics.MESSAGE_BYTES)));
    settings.putAll(kafka);
    while (!isDone()) {
      try {
        send(settings);
      } catch (IOException | KafkaException | ExecutionException e) {
        Throwable cause = e.getCause() == null || e instanceof IOException ? e : e.getCause();
        report(reason(cause, settings), settings);
        for (long waited = 0; waited < RETRY.toMillis() && !isDone(); waited += WAIT_MILLIS) {
          Thread.sleep(WAIT_MILLIS);
        }
      }
    }
  }

  private static String reason(Throwable cause, Map<String, String> settings) {
    if (cause instanceof AuthorizationException
        || cause.getCause() instanceof AuthorizationException) {
      return "this agent's credential is revoked, or is for another study";
    }
    if (cause instanceof RecordTooLargeException) {
      return cause.getMessage() + " " + MessageLimit.REMEDY;
    }
    if (cause instanceof AuthenticationException) {
      return "the login or a certificate is refused: " + cause.getMessage();
    }
    return cause instanceof RetriableException
        ? "it does not answer"
            + ("PLAINTEXT".equals(settings.get("security.protocol"))
                ? ", or wants a credential (--settings)"
                : "")
        : String.valueOf(cause.getMessage());
  }

  private void report(String reason, Map<String, String> settings) {
    offline = true;
    if (said.size() < 20 && said.add(reason)) {
      messages.warn(
          "Cannot send to Kafka at "
              + settings.get("bootstrap.servers")
              + ": "
              + reason
              + ". Frames wait in the spool");
    }
  }

  private void send(Map<String, String> settings)
      throws IOException, ExecutionException, InterruptedException {
    FrameMessages signed = new FrameMessages(settings);
    Producer<byte[], byte[]> producer = FrameSender.producer(settings);
    Deque<Flight> flights = new ArrayDeque<>();
    Set<String> topics = new HashSet<>();
    try (SpoolReader reader = spool.reader(messages)) {
      for (long flying = 0; !isDone(); flying -= land(flights)) {
        SpoolReader.Item item = flying < MOST_IN_FLIGHT ? reader.next(WAIT_MILLIS) : null;
        progressed = flights.isEmpty() && !offline && item == null ? System.nanoTime() : progressed;
        if (item != null) {
          Frame frame = item.content();
          RecordingId id = frame == null ? null : frame.recording().id();
          if (id != null && topics.add(id.study())) {
            create(Topics.frames(id.study()), settings);
          }
          flights.add(
              new Flight(
                  id == null
                      ? CompletableFuture.completedFuture(null)
                      : producer.send(signed.of(id, item.frame())),
                  frame,
                  item.frame().length,
                  item.end()));
          flying += item.frame().length;
        } else if (flying >= MOST_IN_FLIGHT) {
          await(flights.getFirst());
        }
        if (System.nanoTime() - progressed > SILENCE.toNanos() && !flights.isEmpty()) {
          report("it does not answer", settings);
        }
      }
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  private static void await(Flight flight) throws ExecutionException, InterruptedException {
    try {
      flight.answer.get(WAIT_MILLIS, TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      // The caller looks again.
    }
  }

  /** Acknowledges what has been answered, and gives its bytes. */
  private long land(Deque<Flight> flights)
      throws IOException, ExecutionException, InterruptedException {
    long bytes = 0;
    Position reached = null;
    try {
      while (!flights.isEmpty() && flights.getFirst().answer.isDone()) {
        Flight flight = flights.removeFirst();
        RecordMetadata place = flight.answer.get();
        if (flight.frame != null && place != null) {
          reporter.sent(flight.frame, place);
        }
        bytes += flight.bytes;
        reached = flight.end == null ? reached : flight.end;
      }
    } finally {
      if (reached != null) {
        spool.acknowledge(reached);
      }
    }
    if (bytes > 0) {
      progressed = System.nanoTime();
      if (offline) {
        messages.say("Kafka answers again, and the spool drains");
      }
      offline = false;
      said.clear();
    }
    return bytes;
  }

  /** A topic that the broker made by itself would refuse large frames. */
  static void create(String topic, Map<String, String> settings)
      throws ExecutionException, InterruptedException {
    Admin admin = Admin.create(new HashMap<String, Object>(settings));
    try {
      NewTopic wanted =
          new NewTopic(
                  topic,
                  Optional.ofNullable(settings.get(TopicDefaults.PARTITIONS)).map(Integer::valueOf),
                  Optional.empty())
              .configs(MessageLimit.topicSettings(topic, settings));
      admin
          .createTopics(List.of(wanted), new CreateTopicsOptions().timeoutMs(CONNECT_MILLIS))
          .all()
          .get();
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof TopicExistsException
          || e.getCause() instanceof AuthorizationException)) {
        throw e;
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }
}
