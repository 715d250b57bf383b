package io.myolake.agent.kafka;

import io.myolake.agent.live.Messages;
import io.myolake.agent.spool.Spool;
import io.myolake.schemas.AgentReport;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.Topics;
import java.io.Closeable;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;

/**
 * Tells the study's topic of agents how far each recording has come, for status and verify. It has
 * a thread and a producer of its own, so frames never wait for a report.
 */
public final class Reporter {
  private static final Duration PERIOD = Duration.ofSeconds(5);
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private final Map<RecordingId, Tally> tallies = new LinkedHashMap<>();
  private volatile Function<Recording, AgentReport.Agent> agent;

  private static final class Tally {
    final Recording recording;
    @Nullable Instant lastFrame;
    long accepted;
    long sent;
    boolean ended;
    int partition = -1;
    long offset = -1;

    Tally(Recording recording) {
      this.recording = recording;
    }
  }

  /** For an agent that only sends what its spool holds. */
  public Reporter(Spool spool) {
    agent = recording -> new AgentReport.Agent(spool.waiting(), spool.share(), 0, 0, 0);
  }

  /** Says where the figures of an agent that records come from. */
  public void describe(Supplier<AgentReport.Agent> figures) {
    agent = recording -> figures.get();
  }

  /** The same for a gateway, whose bands have figures of their own. */
  public void describeEach(Function<Recording, AgentReport.Agent> figures) {
    agent = figures;
  }

  /** Notes a frame that is on the disk. */
  public synchronized void accepted(Frame frame) {
    Tally tally = note(frame);
    if (!frame.blocks().isEmpty()) {
      tally.lastFrame = Instant.now();
    }
  }

  synchronized void sent(Frame frame, RecordMetadata place) {
    Tally tally = note(frame);
    tally.sent = Math.max(tally.sent, frame.sequence() + 1);
    tally.partition = place.partition();
    tally.offset = place.offset();
  }

  private Tally note(Frame frame) {
    Tally tally =
        tallies.computeIfAbsent(frame.recording().id(), id -> new Tally(frame.recording()));
    tally.accepted = Math.max(tally.accepted, frame.sequence() + 1);
    tally.ended |= frame.last();
    return tally;
  }

  private synchronized List<AgentReport> reports() {
    return tallies.values().stream()
        .map(
            tally ->
                new AgentReport(
                    tally.recording.id(),
                    tally.recording.device(),
                    tally.recording.placement(),
                    Instant.now(),
                    tally.lastFrame,
                    tally.accepted,
                    tally.sent,
                    tally.ended,
                    tally.partition,
                    tally.offset,
                    agent.apply(tally.recording)))
        .toList();
  }

  private synchronized void delivered(AgentReport report) {
    if (report.ended() && report.sent() == report.accepted()) {
      tallies.remove(report.id());
    }
  }

  /** Reports until the result is closed, and once more then. */
  Closeable start(Map<String, String> kafka, Messages messages) {
    CountDownLatch stop = new CountDownLatch(1);
    Thread thread = new Thread(() -> report(kafka, stop, messages), "myolake-reports");
    thread.setDaemon(true);
    thread.start();
    return () -> {
      stop.countDown();
      try {
        thread.join(2 * PATIENCE.toMillis());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    };
  }

  private void report(Map<String, String> kafka, CountDownLatch stop, Messages messages) {
    Map<String, String> settings = new HashMap<>(kafka);
    settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, String.valueOf(PATIENCE.toMillis()));
    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, String.valueOf(1 << 14));
    Set<String> topics = new HashSet<>();
    Producer<byte[], byte[]> producer = null;
    boolean warned = false;
    boolean first = true;
    for (boolean last = false; !last; ) {
      try {
        last = stop.await(first ? PERIOD.toMillis() / 5 : PERIOD.toMillis(), TimeUnit.MILLISECONDS);
        Map<AgentReport, Future<RecordMetadata>> answers = new LinkedHashMap<>();
        for (AgentReport report : reports()) {
          String topic = Topics.agents(report.id().study());
          if (!topics.contains(topic)) {
            Uploader.create(topic, kafka);
            topics.add(topic);
            first = false;
          }
          producer = producer == null ? FrameSender.producer(settings) : producer;
          Future<RecordMetadata> answer =
              producer.send(new ProducerRecord<>(topic, report.key(), report.encode()));
          answers.put(report, answer);
          if (answers.size() == 1) {
            // Without a broker, each would wait for it in turn.
            answer.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
          }
        }
        for (Map.Entry<AgentReport, Future<RecordMetadata>> answer : answers.entrySet()) {
          answer.getValue().get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
          delivered(answer.getKey());
        }
      } catch (ExecutionException | TimeoutException | KafkaException e) {
        // The uploader tells of a Kafka that is out of reach.
        if (e.getCause() instanceof TopicAuthorizationException refusal && !warned) {
          messages.warn(
              "Cannot report to "
                  + String.join(", ", refusal.unauthorizedTopics())
                  + ": not authorized. status will not show this device");
          warned = true;
        }
        close(producer);
        producer = null;
        // The topic may have been deleted.
        topics.clear();
      } catch (InterruptedException e) {
        last = true;
      }
    }
    close(producer);
  }

  private static void close(@Nullable Producer<byte[], byte[]> producer) {
    if (producer != null) {
      producer.close(Duration.ZERO);
    }
  }
}
