package io.myolake.cli.internal.service;

import io.myolake.cli.internal.RootCommand;
import io.myolake.dashboard.StatusServer;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "cluster",
    description =
        "Like up, with a broker, a JobManager and two TaskManagers in processes of their own.",
    abbreviateSynopsis = true,
    sortOptions = false,
    footer =
        "%nIt submits the job's jar as to any Flink cluster, and starts a process again if it dies.%nTheir logs and ids are in the folder cluster, in the home."
            + "%n%nExample:%n  myolake cluster --kafka-port 9092")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ClusterCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  @Option(
      names = "--flink-port",
      paramLabel = "PORT",
      description = "Where Flink's REST interface listens, on 127.0.0.1. Default: 8081.")
  int flinkPort = 8081;

  @Option(
      names = "--bare",
      description = "Submit no job, to stand in for an outside Kafka and Flink.")
  boolean bare;

  @Mixin ServiceFlags flags;

  @Override
  public Integer call() throws IOException {
    ServiceFlags.checkPort(flags.spec, "--flink-port", flinkPort);
    Settings settings = myolake.home().settings();
    if (settings.has(Property.FLINK_URL)) {
      throw new IOException("Cannot start a cluster: flink.url names another. Use up");
    }
    if (bare && !settings.text(Property.BROKER_LOGIN).equals("none")) {
      throw new IOException("Cannot start a bare cluster with broker.login: no job could log in");
    }
    return flags.run(
        myolake,
        (home, recipe, upkeep) ->
            bare
                ? home.bareCluster(flinkPort)
                : home.cluster(recipe, upkeep, flinkPort, StatusServer::new));
  }
}
