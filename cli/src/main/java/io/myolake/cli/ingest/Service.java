package io.myolake.cli.ingest;

import io.myolake.cli.output.Console;
import io.myolake.dashboard.Observer;
import io.myolake.dashboard.StatusServer;
import io.myolake.runtime.StudyService;
import io.myolake.runtime.internal.pipeline.BareCluster;
import io.myolake.runtime.internal.pipeline.Deployment;
import io.myolake.runtime.internal.pipeline.ServiceLoop;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The pipeline for as long as it is wanted.
 *
 * @deprecated use {@link io.myolake.runtime.StudyHome}
 */
@Deprecated
public final class Service {
  private final StudyService served;
  private final IntFunction<StudyService> bare;
  private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();

  public Service(Home home, Recipe recipe, Parts parts, Duration upkeep, Console console) {
    served =
        new ServiceLoop(home.own(), recipe, deployment(parts), upkeep, StatusServer::new, console);
    bare = port -> new BareCluster(home.own(), deployment(parts), port, console);
  }

  static Deployment deployment(Parts parts) {
    return parts instanceof Parts.Processes processes
        ? new Deployment.Processes(processes.flinkPort())
        : new Deployment.Embedded(((Parts.Embedded) parts).served());
  }

  public static Observer observer(Home home) {
    return ServiceLoop.observer(home.own());
  }

  public static Observer bystander(Home home) throws IOException {
    return ServiceLoop.bystander(home.own());
  }

  public void run(@Nullable String from) throws IOException {
    served.run(from);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Stopping cannot fail.
  public void runBare(int flinkPort) throws IOException {
    StudyService cluster = bare.apply(flinkPort);
    stopped.thenRun(cluster::stop);
    cluster.run(null);
  }

  public void stop() {
    served.stop();
    stopped.complete(true);
  }
}
