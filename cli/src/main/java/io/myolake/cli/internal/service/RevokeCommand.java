package io.myolake.cli.internal.service;

import io.myolake.cli.internal.RootCommand;
import java.io.IOException;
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
public final class RevokeCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  @Parameters(paramLabel = "AGENT", description = "As enrol lists it.")
  String agent;

  @Override
  public Integer call() throws IOException {
    myolake.home().agents().revoke(agent);
    myolake.print("Revoked " + agent + ". Its new frames stay in its spool");
    return ExitCode.OK;
  }
}
