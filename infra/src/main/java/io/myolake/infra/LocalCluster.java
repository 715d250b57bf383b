package io.myolake.infra;

import io.myolake.infra.internal.Folders;
import io.myolake.infra.internal.Futures;
import io.myolake.settings.Address;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A broker, a JobManager and two TaskManagers, each in a process of its own on this computer. */
public final class LocalCluster {
  private static final int TASK_MANAGERS = 2;
  private static final Duration START = Duration.ofMinutes(3);

  private final Path folder;
  private final Consumer<String> warnings;

  /** The folder gets each process's log, id and temporary files. */
  public LocalCluster(Path folder, Consumer<String> warnings) throws IOException {
    this.folder = Files.createDirectories(folder).toAbsolutePath();
    this.warnings = warnings;
  }

  /** Starts the broker, with its messages in a folder. Clients wait for it by themselves. */
  public Broker broker(Path messages, BrokerSetup wanted) throws IOException {
    return broker(messages, wanted, EmbeddedKafka.PARTITIONS);
  }

  /** The same, with so many partitions for a topic whose maker names no number. */
  public Broker broker(Path messages, BrokerSetup wanted, int partitions) throws IOException {
    BrokerSetup setup = wanted.withPorts();
    Ports.checkFree(setup.listen(), "the Kafka broker");
    Map<String, String> settings = new HashMap<>(setup.toMap());
    settings.put("partitions", String.valueOf(partitions));
    settings.put("folder", messages.toAbsolutePath().toString());
    ChildProcess child =
        new ChildProcess(
            ChildMain.BROKER,
            ChildMain.BROKER,
            ClassPath.all(),
            "512m",
            settings,
            folder,
            warnings);
    return new Broker() {
      @Override
      public Map<String, String> clientSettings() {
        return setup.clientSettings();
      }

      @Override
      public void close() throws IOException {
        child.close();
      }
    };
  }

  /**
   * Starts Flink, with none of the job's classes, and returns when it answers on a port of
   * 127.0.0.1.
   */
  public Flink flink(int port, int parallelism, StateFolder state, Map<String, String> options)
      throws IOException {
    URI url = URI.create("http://" + BrokerSetup.LOOPBACK + ":" + port);
    Ports.checkFree(new Address(BrokerSetup.LOOPBACK, port), "Flink");
    Path scratch = folder.resolve("scratch");
    Folders.delete(scratch);
    Map<String, String> settings =
        settings(port, parallelism, Files.createDirectories(scratch), options);
    List<Path> classPath = ClassPath.flink(state.toString().startsWith("s3://"));
    RemoteFlink client = new RemoteFlink(url, options, scratch);
    List<ChildProcess> children = new ArrayList<>();
    Flink flink =
        new Flink() {
          @Override
          public RunningJob submit(Launch launch) throws IOException {
            return client.submit(launch);
          }

          @Override
          public void close() throws IOException {
            client.close();
            for (ChildProcess child : children) {
              child.close();
            }
            Folders.delete(scratch);
          }
        };
    try {
      ChildProcess jobManager =
          new ChildProcess(
              ChildMain.JOB_MANAGER,
              ChildMain.JOB_MANAGER,
              classPath,
              "512m",
              settings,
              folder,
              warnings);
      children.add(jobManager);
      for (int number = 1; number <= TASK_MANAGERS; number++) {

        Map<String, String> own = new HashMap<>(settings);
        own.put(
            "process.taskmanager.working-dir",
            Files.createDirectories(scratch.resolve("tm" + number)).toString());
        children.add(
            0,
            new ChildProcess(
                ChildMain.TASK_MANAGER + "-" + number,
                ChildMain.TASK_MANAGER,
                classPath,
                "900m",
                own,
                folder,
                warnings));
      }
      await(client);
      return flink;
    } catch (IOException | RuntimeException e) {
      flink.close();
      throw e;
    }
  }

  private void await(RemoteFlink client) throws IOException {
    long deadline = System.nanoTime() + START.toNanos();
    while (true) {
      try {
        client.check();
        return;
      } catch (IOException e) {
        if (System.nanoTime() - deadline > 0) {
          throw new IOException(e.getMessage() + ". See the logs in " + folder, e);
        }
        Futures.pause(Duration.ofMillis(200));
      }
    }
  }

  private static Map<String, String> settings(
      int port, int parallelism, Path scratch, Map<String, String> options) throws IOException {
    Map<String, String> settings = new HashMap<>();
    // Flink's scripts work these out. Without them, each must be given.
    Map.of(
            "framework.heap.size",
            "128m",
            "framework.off-heap.size",
            "128m",
            "task.heap.size",
            "772m",
            "task.off-heap.size",
            "64m",
            "network.min",
            "32m",
            "network.max",
            "32m",
            "managed.size",
            "256m",
            "jvm-metaspace.size",
            "256m",
            "jvm-overhead.min",
            "192m",
            "jvm-overhead.max",
            "192m")
        .forEach((name, size) -> settings.put("taskmanager.memory." + name, size));
    settings.put("taskmanager.cpu.cores", "1");
    settings.put(
        "taskmanager.numberOfTaskSlots",
        String.valueOf((parallelism + TASK_MANAGERS - 1) / TASK_MANAGERS));
    settings.put("heartbeat.interval", "2 s");
    settings.put("cluster.registration.max-timeout", "2 s");
    settings.put("cluster.registration.error-delay", "1 s");
    settings.put("cluster.registration.refused-registration-delay", "1 s");
    settings.put("web.submit.enable", "false");
    // By default any web page may read its answers.
    settings.put("web.access-control-allow-origin", "http://" + BrokerSetup.LOOPBACK + ":" + port);
    // Flink takes a path with either separator for a list.
    if (!scratch.toString().contains(",") && !scratch.toString().contains(File.pathSeparator)) {
      settings.put("io.tmp.dirs", scratch.toString());
    }
    settings.put("web.tmpdir", scratch.toString());
    settings.putAll(options);
    for (String name :
        List.of(
            "rest.address",
            "rest.bind-address",
            "jobmanager.rpc.address",
            "jobmanager.bind-host",
            "taskmanager.host",
            "taskmanager.bind-host")) {
      settings.put(name, BrokerSetup.LOOPBACK);
    }
    settings.put("rest.port", String.valueOf(port));
    settings.put("jobmanager.rpc.port", String.valueOf(Ports.free(1)[0]));
    return settings;
  }
}
