package io.myolake.cli.internal.service;

import io.myolake.cli.internal.RootCommand;
import io.myolake.dashboard.StatusServer;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "up",
    description = "Run the pipeline until it is stopped, for agents to send to.",
    abbreviateSynopsis = true,
    sortOptions = false,
    footer = {
      "%nKafka, Flink and the catalog run inside it, unless the settings name others.",
      "Ctrl-C stops it with a savepoint, from which it goes on the next time.",
      "%nExample:",
      "  myolake up",
      "  myolake agent --device cyton --port /dev/ttyUSB0 --subject p01 --kafka 127.0.0.1:9092"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class UpCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;
  @Mixin ServiceFlags flags;

  @Override
  public Integer call() throws IOException {
    return flags.run(
        myolake, (home, recipe, upkeep) -> home.service(recipe, upkeep, StatusServer::new));
  }
}
