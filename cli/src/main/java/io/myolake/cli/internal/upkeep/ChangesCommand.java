package io.myolake.cli.internal.upkeep;

import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.TableFormat;
import java.io.IOException;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "changes",
    description = "List what has been stored, ended, reprocessed, amended, annotated or withdrawn.",
    footer = {
      "%nKeep the last number, and give it as --since the next time.",
      "%nExample:",
      "  myolake changes --since 0 --format jsonl"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ChangesCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  @Option(
      names = "--since",
      paramLabel = "NUMBER",
      description = "Only the changes after this one. Default: all.")
  long since;

  @Mixin TableFormat format = new TableFormat();

  @Override
  public Integer call() throws IOException, SQLException {
    myolake.home().maintenance().changes(since, format.to(myolake.out()));
    return ExitCode.OK;
  }
}
