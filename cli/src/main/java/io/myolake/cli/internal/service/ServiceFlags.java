package io.myolake.cli.internal.service;

import io.myolake.agent.command.Signals;
import io.myolake.cli.internal.RecipeFlags;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.TimeFlags;
import io.myolake.runtime.StudyHome;
import io.myolake.runtime.StudyService;
import io.myolake.settings.Property;
import io.myolake.signal.recipe.Recipe;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags of a pipeline that runs until it is stopped. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ServiceFlags {
  private static final int LAST_PORT = 65535;

  @Spec(Spec.Target.MIXEE)
  CommandSpec spec;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "Where the home's own broker listens. Default: 9092, or as broker.listen says.")
  @Nullable Integer port;

  @Option(
      names = "--from",
      paramLabel = "SAVEPOINT|lake",
      description =
          "Start from this savepoint and not the latest, or make the job's state again from the frames table.")
  @Nullable String from;

  @Option(
      names = "--maintain-every",
      paramLabel = "LENGTH",
      description = "How often it does what maintain does. Default: 10min.")
  String upkeep = "10min";

  @Mixin RecipeFlags recipeFlags;

  /** Makes the service. */
  interface Maker {
    StudyService of(StudyHome home, Recipe recipe, Duration upkeep);
  }

  /** Runs one until Ctrl-C. */
  int run(RootCommand myolake, Maker maker) throws IOException {
    Duration period = TimeFlags.length(spec, "--maintain-every", upkeep);
    if (period.isZero()) {
      throw new ParameterException(
          spec.commandLine(), "Invalid --maintain-every " + upkeep + ": must be 1s or more");
    }
    StudyHome home = myolake.home();
    if (from != null && !home.settings().is(Property.FLINK_SUBMIT)) {
      throw new ParameterException(
          spec.commandLine(),
          "Invalid --from: flink.submit is false, so whatever runs the job says where it starts");
    }
    if (port != null) {
      checkPort(spec, "--kafka-port", port);
      if (home.settings().has(Property.KAFKA_SERVERS)) {
        throw new ParameterException(
            spec.commandLine(), "Invalid --kafka-port: the settings name an outside Kafka");
      }
      home =
          StudyHome.open(
              home.folder(),
              home.settings()
                  .with(
                      Property.BROKER_LISTEN,
                      home.settings().address(Property.BROKER_LISTEN).host() + ":" + port));
    }
    StudyService service =
        maker.of(
            home.reportingTo(myolake.console().withoutProgress()),
            recipeFlags.recipe(home),
            period);
    Closeable signals = new Signals(service::stop);
    try (signals) {
      service.run(from);
    }
    return ExitCode.OK;
  }

  static void checkPort(CommandSpec spec, String flag, int number) {
    if (number < 1 || number > LAST_PORT) {
      throw new ParameterException(
          spec.commandLine(),
          "Invalid " + flag + " " + number + ": must be from 1 to " + LAST_PORT);
    }
  }
}
