package io.myolake.cli.internal.service;

import io.myolake.agent.command.Signals;
import io.myolake.cli.internal.RootCommand;
import io.myolake.dashboard.Observer;
import io.myolake.dashboard.StatusServer;
import io.myolake.runtime.StudyHome;
import io.myolake.settings.Property;
import io.myolake.settings.Settings;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "dashboard",
    description = "Serve the dashboard of a home on which up does not run.",
    footer = {
      "%nIt only reads. While up runs, that serves the dashboard, and this gives its address.",
      "%nExample:",
      "  myolake dashboard --home demo-home"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DashboardCommand implements Callable<Integer> {
  /** Not that of up, whose monitors must not take this for it. */
  private static final int USUAL_PORT = 8751;

  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description =
          "Default: as http.listen says if it is set; else " + USUAL_PORT + ", or a free one.")
  @Nullable Integer port;

  @Override
  public Integer call() throws IOException, InterruptedException {
    StudyHome home = myolake.home();
    Settings settings = home.settings();
    if (port != null) {
      ServiceFlags.checkPort(spec, "--port", port);
      settings =
          settings.with(
              Property.HTTP_LISTEN, settings.address(Property.HTTP_LISTEN).host() + ":" + port);
    }
    home.checkVersion();
    Optional<String> served = home.serviceUrl();
    if (served.isPresent()) {
      myolake.print("up serves the dashboard at " + served.get() + "/");
      return ExitCode.OK;
    }
    CountDownLatch stopped = new CountDownLatch(1);
    Closeable signals = new Signals(stopped::countDown);
    try (signals;
        Observer observer = home.observer();
        StatusServer server = new StatusServer(settings, USUAL_PORT, observer)) {
      server.prepare(observer::watch);
      myolake.print("The dashboard is at " + server.url() + "/. Ctrl-C stops it");
      myolake.out().flush();
      stopped.await();
    }
    return ExitCode.OK;
  }
}
