package io.myolake.cli;

import io.myolake.infra.Access;
import io.myolake.infra.Broker;
import io.myolake.lakehouse.Found;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "revoke",
    description = "Take an agent's credential away, at once. What it has sent stays.",
    footer = "%nExample:%n  myolake revoke band-07")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RevokeCommand implements Callable<Integer> {
  @ParentCommand Myolake myolake;

  @Parameters(paramLabel = "AGENT", description = "As enrol lists it.")
  String agent;

  @Override
  public Integer call() throws IOException {
    try (Broker broker = EnrolCommand.reach(myolake);
        Access access = new Access(broker.clientSettings())) {
      Found.require(
          "agent",
          List.of(agent),
          access.enrolled().stream().map(Access.Enrolled::agent).toList(),
          "those who are enrolled");
      access.revoke(agent);
    }
    myolake.print("Revoked " + agent + ". Its new frames stay in its spool");
    return ExitCode.OK;
  }
}
