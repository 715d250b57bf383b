package io.myolake.cli;

import io.myolake.agent.command.Signals;
import io.myolake.cli.ingest.Service;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "up",
    description = "Run the pipeline until it is stopped, for agents to send to.",
    abbreviateSynopsis = true,
    sortOptions = false,
    footer = {
      "%nCtrl-C stops it with a savepoint, from which it goes on the next time.",
      "%nExample:",
      "  myolake up",
      "  myolake agent --device cyton --port /dev/ttyUSB0 --subject p01 --kafka 127.0.0.1:9092"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class UpCommand implements Callable<Integer> {
  private static final int LAST_PORT = 65535;

  @ParentCommand Myolake myolake;
  @Spec CommandSpec spec;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "Where the broker listens, on 127.0.0.1. Default: 9092.")
  int port = 9092;

  @Option(
      names = "--maintain-every",
      paramLabel = "LENGTH",
      description = "How often it does what maintain does. Default: 10min.")
  String upkeep = "10min";

  @Mixin RecipeFlags recipeFlags;

  @Override
  public Integer call() throws IOException {
    Duration period = Moments.length(spec, "--maintain-every", upkeep);
    if (port < 1 || port > LAST_PORT || period.isZero()) {
      throw new ParameterException(
          spec.commandLine(),
          period.isZero()
              ? "Invalid --maintain-every " + upkeep + ": must be 1s or more"
              : "Invalid --kafka-port " + port + ": must be from 1 to " + LAST_PORT);
    }
    Service service =
        new Service(
            myolake.home(),
            recipeFlags.recipe(myolake.home()),
            port,
            period,
            myolake.console().withoutProgress());
    Closeable signals = new Signals(service::stop);
    try (signals) {
      service.run();
    }
    return ExitCode.OK;
  }
}
