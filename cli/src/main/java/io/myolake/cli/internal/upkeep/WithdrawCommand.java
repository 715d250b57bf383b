package io.myolake.cli.internal.upkeep;

import io.myolake.cli.internal.RootCommand;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.upkeep.Withdrawal;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "withdraw",
    description =
        "Remove a subject from everything in the home, for good, and refuse their later frames.",
    footer = {
      "%nWithout --yes it shows what would go, and exits with 2. If it is interrupted, run it again.",
      "%nExample:",
      "  myolake withdraw p07 --yes"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class WithdrawCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  @Parameters(paramLabel = "SUBJECT", description = "Their pseudonym.")
  String name;

  @Option(
      names = "--study",
      paramLabel = "NAME",
      description = "Needed where several have a subject of that name.")
  String study = "";

  @Option(names = "--yes", description = "Do it. It cannot be undone.")
  boolean yes;

  @Override
  public Integer call() throws IOException {
    Withdrawal plan = myolake.home().planWithdrawal(study, name);
    myolake.print(
        "Withdrawing " + plan.subject() + " removes these rows, from every snapshot too:");
    for (Map.Entry<String, Long> table : plan.rows().entrySet()) {
      myolake.print("  %-16s %,12d".formatted(table.getKey(), table.getValue()));
    }
    myolake.print("It also clears the job's state of them, and the embedded broker's log.");
    myolake.print("Datasets that lose them: " + Found.list(plan.datasets()));
    myolake.out().flush();
    Withdrawal done = yes ? myolake.home().withdraw(plan.subject()) : plan;
    myolake.print("Out of its reach:");
    for (String place : done.unreached()) {
      myolake.print("  " + place);
    }
    if (!yes) {
      myolake.out().flush();
      myolake.console().say("This has changed nothing. Add --yes to do it");
      return ExitCode.USAGE;
    }
    myolake.print("Withdrawn at " + done.finished() + ". The receipt is in the table withdrawals");
    return ExitCode.OK;
  }
}
