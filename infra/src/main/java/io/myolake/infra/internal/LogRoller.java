package io.myolake.infra.internal;

import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import kafka.server.BrokerServer;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.storage.internals.log.UnifiedLog;

/**
 * Makes a running broker begin a new file in each of Myolake's partitions. Kafka deletes only whole
 * files, never the one that it writes to, and has no request for this. So another process asks by a
 * file in the broker's folder.
 */
public final class LogRoller implements Closeable {
  private static final String REQUEST = "roll-logs";
  private static final Duration EVERY = Duration.ofMillis(500);
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          work -> {
            Thread thread = new Thread(work, "myolake-roller");
            thread.setDaemon(true);
            return thread;
          });

  /** Answers requests until it is closed. */
  @SuppressWarnings(
      "FutureReturnValueIgnored") // One who asks learns of a failure by the file that stays.
  public LogRoller(KafkaRaftServer server, Path folder) {
    timer.scheduleWithFixedDelay(
        () -> answer(server, folder.resolve(REQUEST)),
        EVERY.toMillis(),
        EVERY.toMillis(),
        TimeUnit.MILLISECONDS);
  }

  private static void answer(KafkaRaftServer server, Path request) {
    if (!Files.exists(request)) {
      return;
    }
    try {
      Field field = KafkaRaftServer.class.getDeclaredField("broker");
      field.setAccessible(true);
      BrokerServer broker =
          (BrokerServer) field.getType().getMethod("get").invoke(field.get(server));
      for (UnifiedLog log :
          scala.jdk.javaapi.CollectionConverters.asJava(broker.logManager().allLogs())) {
        if (BrokerPurge.holdsSubjects(log.topicPartition().topic())
            && log.activeSegment().size() > 0) {
          log.roll();
        }
      }
      Files.delete(request);
    } catch (IOException | ReflectiveOperationException | RuntimeException e) {
      System.getLogger(LogRoller.class.getName())
          .log(System.Logger.Level.WARNING, "Cannot begin new files of the broker's log", e);
    }
  }

  /** Returns when the broker that runs on a folder has done it. */
  static void ask(Path folder) throws IOException {
    Path request = Files.write(folder.resolve(REQUEST), new byte[0]);
    BrokerPurge.await("begin new files of its log", PATIENCE, () -> !Files.exists(request));
  }

  @Override
  public void close() {
    timer.shutdown();
  }
}
