package io.myolake.infra;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Exit;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;

/** One broker that is its own controller, on free ports of 127.0.0.1, with its log in a folder. */
public final class EmbeddedKafka implements Closeable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final int NODE = 1;
  private static final int TRIES = 3;

  private final KafkaRaftServer server;
  private final int port;
  private final @Nullable Path links;

  private EmbeddedKafka(KafkaRaftServer server, int port, @Nullable Path links) {
    this.server = server;
    this.port = port;
    this.links = links;
  }

  /** Starts the broker, with the messages that it had when it last stopped or was killed. */
  public static EmbeddedKafka start(Path folder) throws IOException {
    return start(folder, 0);
  }

  /** The same on a given port, at which its clients find it again; 0 takes a free one. */
  public static EmbeddedKafka start(Path folder, int port) throws IOException {
    Path logs = Files.createDirectories(folder).toAbsolutePath();
    Path links = null;
    if (logs.toString().contains(",")) {
      // Kafka would take the path for a list.
      links = Files.createTempDirectory("myolake-kafka");
      logs = Files.createSymbolicLink(links.resolve("logs"), logs);
    }
    if (!Files.exists(logs.resolve("meta.properties"))) {
      format(logs);
    }
    for (int tries = 1; ; tries++) {
      int[] ports = freePorts();
      ports[0] = port == 0 ? ports[0] : port;
      KafkaRaftServer server = null;
      try {
        server =
            new KafkaRaftServer(
                new KafkaConfig(settings(logs, ports[0], ports[1]), false), Time.SYSTEM);
        server.startup();
        return new EmbeddedKafka(server, ports[0], links);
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

  /**
   * Removes the log of a broker that has stopped, in one step. The next start is that of a new
   * cluster.
   */
  public static void erase(Path folder) throws IOException {
    // It may be a link to another disk.
    Path real = Files.exists(folder) ? folder.toRealPath() : folder;
    Path doomed = real.resolveSibling(real.getFileName() + "-erased");
    Folders.delete(doomed);
    if (Files.exists(real)) {
      Files.move(real, doomed);
      Files.createDirectories(real);
      Folders.delete(doomed);
    }
  }

  private static boolean isCausedByBinding(Throwable error) {
    return error instanceof BindException
        || (error.getCause() != null && isCausedByBinding(error.getCause()));
  }

  private static int[] freePorts() throws IOException {
    InetAddress loopback = InetAddress.getAllByName(LOOPBACK)[0];
    try (ServerSocket first = new ServerSocket(0, 1, loopback);
        ServerSocket second = new ServerSocket(0, 1, loopback)) {
      return new int[] {first.getLocalPort(), second.getLocalPort()};
    }
  }

  private static void format(Path logs) throws IOException {
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(NODE)
          .setClusterId(Uuid.randomUuid().toString())
          .setDirectories(List.of(logs.toString()))
          .setMetadataLogDirectory(logs.toString())
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    } catch (Exception e) {
      throw Futures.failure("set up the Kafka broker in " + logs, e);
    }
  }

  private static Map<String, String> settings(Path logs, int port, int controllerPort) {
    Map<String, String> settings = new HashMap<>();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", String.valueOf(NODE));
    settings.put(
        "listeners",
        "PLAINTEXT://"
            + LOOPBACK
            + ":"
            + port
            + ",CONTROLLER://"
            + LOOPBACK
            + ":"
            + controllerPort);
    settings.put("advertised.listeners", "PLAINTEXT://" + LOOPBACK + ":" + port);
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("controller.quorum.voters", NODE + "@" + LOOPBACK + ":" + controllerPort);
    settings.put("log.dirs", logs.toString());
    settings.put("auto.create.topics.enable", "false");
    settings.put("num.partitions", String.valueOf(Backlog.PARTITIONS));
    // With no replica, only the disk makes an acknowledged message safe from a power cut.
    settings.put("log.flush.interval.messages", "1");
    // Messages go when the job has stored them, and never by age.
    settings.put("log.retention.ms", "-1");
    settings.put("log.segment.bytes", String.valueOf(64 << 20));
    settings.put("log.retention.check.interval.ms", "200");
    settings.put("log.initial.task.delay.ms", "0");
    settings.put("log.segment.delete.delay.ms", "0");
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

  /** What a client needs to reach the broker. */
  public Map<String, String> clientSettings() {
    return Map.of("bootstrap.servers", LOOPBACK + ":" + port, "enable.metrics.push", "false");
  }

  @Override
  public void close() throws IOException {
    server.shutdown();
    server.awaitShutdown();
    if (links != null) {
      Folders.delete(links);
    }
  }
}
