package io.myolake.cli.internal;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "completion",
    description = "Print the script that completes commands and flags in bash and zsh.",
    footer = {
      "%nExample:",
      "  myolake completion > ~/.myolake-completion",
      "  . ~/.myolake-completion"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CompletionCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  @Override
  public Integer call() throws IOException {
    myolake.out().write(AutoComplete.bash("myolake", Commands.whole(myolake)));
    return ExitCode.OK;
  }
}
