package io.myolake.infra;

import static io.myolake.infra.internal.BrokerStorage.META;
import static io.myolake.infra.internal.BrokerStorage.NODE;

import io.myolake.infra.internal.BrokerStorage;
import io.myolake.infra.internal.Folders;
import io.myolake.infra.internal.Futures;
import io.myolake.infra.internal.KeptReports;
import io.myolake.infra.internal.LogRoller;
import java.io.IOException;
import java.net.BindException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Set;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Exit;
import org.apache.kafka.common.utils.Time;
import org.jspecify.annotations.Nullable;

/** One broker that is its own controller, with its log in a folder. */
public final class EmbeddedKafka implements Broker {
  /** The new cluster's meta.properties, for as long as the old one's messages are not all gone. */
  private static final String ERASING = "meta.properties.next";

  static final int PARTITIONS = 4;
  private static final int TRIES = 3;

  private final KafkaRaftServer server;
  private final BrokerSetup setup;
  private final @Nullable Path links;
  private final LogRoller roller;

  private EmbeddedKafka(
      KafkaRaftServer server, BrokerSetup setup, Path logs, @Nullable Path links) {
    roller = new LogRoller(server, logs);
    this.server = server;
    this.setup = setup;
    this.links = links;
  }

  /**
   * Starts the broker on a free port of 127.0.0.1, with the messages that it had when it last
   * stopped or was killed.
   */
  public static EmbeddedKafka start(Path folder) throws IOException {
    return start(folder, BrokerSetup.open(0));
  }

  /** The same, listening as the setup says. */
  public static EmbeddedKafka start(Path folder, BrokerSetup wanted) throws IOException {
    return start(folder, wanted, PARTITIONS);
  }

  /** The same, with so many partitions for a topic whose maker names no number. */
  public static EmbeddedKafka start(Path folder, BrokerSetup wanted, int partitions)
      throws IOException {
    finishErasing(folder);
    Path logs = Files.createDirectories(folder).toAbsolutePath();
    Path links = null;
    if (logs.toString().contains(",")) {
      // Kafka would take the path for a list.
      links = Files.createTempDirectory("myolake-kafka");
      logs = Files.createSymbolicLink(links.resolve("logs"), logs);
    }
    BrokerStorage.format(logs);
    for (int tries = 1; ; tries++) {
      BrokerSetup setup = wanted.withPorts();
      KafkaRaftServer server = null;
      try {
        server =
            new KafkaRaftServer(
                new KafkaConfig(settings(logs, setup, Ports.free(1)[0], partitions), false),
                Time.SYSTEM);
        server.startup();
        return new EmbeddedKafka(server, setup, logs, links);
      } catch (RuntimeException e) {
        if (server != null) {
          server.shutdown();
        }
        // Another process may have taken a port since it was found free.
        if (tries == TRIES || !isCausedByBinding(e)) {
          throw Futures.failure("start the Kafka broker", e);
        }
      }
    }
  }

  /**
   * A broker that cannot go on, as on a full disk, ends the process. This is called just before.
   */
  public static void beforeHalt(Runnable lastWords) {
    Exit.Procedure halt =
        (status, message) -> {
          lastWords.run();
          Runtime.getRuntime().halt(1);
        };
    Exit.setHaltProcedure(halt);
    Exit.setExitProcedure(halt);
  }

  /** Runs a broker until the process is asked to end. */
  static void serve(Path folder, BrokerSetup setup, int partitions) throws IOException {
    KafkaRaftServer running = start(folder, setup, partitions).server;
    Runtime.getRuntime().addShutdownHook(new Thread(running::shutdown));
    running.awaitShutdown();
  }

  /**
   * Removes the messages of a broker that has stopped. Its topics and enrolled agents stay, and so
   * do any {@link KeptReports}. The next start is that of a new cluster, whose offsets begin at 0.
   */
  public static void erase(Path folder) throws IOException {
    finishErasing(folder);
    if (Files.exists(folder.resolve(META))) {
      Secrets.write(
          folder.resolve(ERASING),
          Files.readString(folder.resolve(META))
              .replaceFirst("(?m)^cluster.id=.*$", "cluster.id=" + Uuid.randomUuid()));
      finishErasing(folder);
    }
  }

  private static void finishErasing(Path folder) throws IOException {
    if (Files.exists(folder.resolve(ERASING))) {
      for (Path path : Folders.list(folder)) {
        if (!Set.of(META, ERASING, BrokerStorage.METADATA_LOG, "bootstrap.checkpoint")
                .contains(path.getFileName().toString())
            && !KeptReports.install(path)) {
          Folders.delete(path);
        }
      }
      Files.move(folder.resolve(ERASING), folder.resolve(META), StandardCopyOption.ATOMIC_MOVE);
      KeptReports.finish(folder);
    }
  }

  private static boolean isCausedByBinding(Throwable error) {
    return error instanceof BindException
        || (error.getCause() != null && isCausedByBinding(error.getCause()));
  }

  private static Map<String, String> settings(
      Path logs, BrokerSetup setup, int controllerPort, int partitions) {
    Map<String, String> settings = setup.listeners(controllerPort);
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", String.valueOf(NODE));
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put(
        "controller.quorum.voters", NODE + "@" + BrokerSetup.LOOPBACK + ":" + controllerPort);
    settings.put("log.dirs", logs.toString());
    settings.put("auto.create.topics.enable", "false");
    settings.put("num.partitions", String.valueOf(partitions));
    // With no replica, only the disk makes an acknowledged message safe from a power cut.
    settings.put("log.flush.interval.messages", "1");
    // An index that has changed is forced too, so it is to change at few appends.
    settings.put("log.index.interval.bytes", String.valueOf(32 << 10));
    // Messages go when the job has stored them, and never by age.
    settings.put("log.retention.ms", "-1");
    settings.put("log.segment.bytes", String.valueOf(64 << 20));
    settings.put("log.retention.check.interval.ms", "200");
    settings.put("log.initial.task.delay.ms", "0");
    // A withdrawal waits for the cleaner, which alone deletes the files of reports.
    settings.put("log.cleaner.backoff.ms", "1000");
    // The broker also looks for deleted topics this often, and with 0 each millisecond.
    settings.put("log.segment.delete.delay.ms", "50");
    settings.put("offsets.topic.replication.factor", "1");
    settings.put("offsets.topic.num.partitions", "1");
    // Sized for a laptop, and for a quick start and stop.
    settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(2 << 20));
    settings.put("num.network.threads", "2");
    settings.put("num.io.threads", "4");
    settings.put("background.threads", "2");
    settings.put("group.coordinator.threads", "1");
    settings.put("broker.heartbeat.interval.ms", "200");
    // After a kill, the broker may register again only when its old session has run out.
    settings.put("broker.session.timeout.ms", "3000");
    settings.put("controlled.shutdown.enable", "false");
    return settings;
  }

  @Override
  public Map<String, String> clientSettings() {
    return setup.clientSettings();
  }

  @Override
  public void close() throws IOException {
    roller.close();
    server.shutdown();
    server.awaitShutdown();
    if (links != null) {
      Folders.delete(links);
    }
  }
}
