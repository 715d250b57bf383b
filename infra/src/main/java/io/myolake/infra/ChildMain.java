package io.myolake.infra;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.entrypoint.ClusterEntrypoint;
import org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint;
import org.apache.flink.runtime.taskexecutor.TaskManagerRunner;

/** The entry of a {@link ChildProcess}. */
final class ChildMain {
  static final String BROKER = "broker";
  static final String JOB_MANAGER = "jobmanager";
  static final String TASK_MANAGER = "taskmanager";

  private ChildMain() {}

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    System.setProperty(
        "java.util.logging.SimpleFormatter.format", "%1$tFT%1$tT.%1$tL %4$s %3$s: %5$s%6$s%n");
    Logger.getLogger("").setLevel(Level.parse(System.getProperty("myolake.logging", "WARNING")));
    ignoreInterrupts();
    DataInputStream pipe = new DataInputStream(System.in);
    Properties properties = new Properties();
    properties.load(new ByteArrayInputStream(pipe.readNBytes(pipe.readInt())));
    Map<String, String> settings =
        properties.stringPropertyNames().stream()
            .collect(Collectors.toMap(name -> name, properties::getProperty));
    Thread orphaned =
        new Thread(
            () -> {
              try {
                pipe.transferTo(OutputStream.nullOutputStream());
              } catch (IOException e) {
                // The parent has gone either way.
              }
              Runtime.getRuntime().halt(1);
            },
            "myolake-parent");
    orphaned.setDaemon(true);
    orphaned.start();

    switch (args[0]) {
      case BROKER ->
          EmbeddedKafka.serve(
              Path.of(requireNonNull(settings.get("folder"))),
              BrokerSetup.from(settings),
              Integer.parseInt(requireNonNull(settings.get("partitions"))));
      case JOB_MANAGER ->
          ClusterEntrypoint.runClusterEntrypoint(
              new StandaloneSessionClusterEntrypoint(Configuration.fromMap(settings)));
      default -> TaskManagerRunner.runTaskManagerProcessSecurely(Configuration.fromMap(settings));
    }
  }

  /**
   * Ctrl-C reaches all processes of a terminal, and the parent still needs this one for the
   * savepoint.
   */
  private static void ignoreInterrupts() throws ReflectiveOperationException {
    Class<?> signal = Class.forName("sun.misc.Signal");
    Class<?> handler = Class.forName("sun.misc.SignalHandler");
    signal
        .getMethod("handle", signal, handler)
        .invoke(
            null,
            signal.getConstructor(String.class).newInstance("INT"),
            handler.getField("SIG_IGN").get(null));
  }
}
