package io.myolake.cli;

import io.myolake.cli.annotation.Scope;
import io.myolake.cli.ingest.Erasure;
import io.myolake.cli.ingest.Tables;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.upkeep.Withdrawal;
import java.io.IOException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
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
final class WithdrawCommand implements Callable<Integer> {
  @ParentCommand Myolake myolake;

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
    Withdrawal plan;
    try (Tables tables = Tables.read(myolake.home())) {
      Set<Subject> known =
          StoredRecording.all(tables.lake()).keySet().stream()
              .map(Subject::of)
              .collect(Collectors.toCollection(HashSet::new));
      Withdrawal.all(tables.lake()).forEach(withdrawal -> known.add(withdrawal.subject()));
      plan = Erasure.plan(myolake.home(), tables.lake(), Scope.subject(known, study, name));
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
    myolake.print(
        "Withdrawing " + plan.subject() + " removes these rows, from every snapshot too:");
    for (Map.Entry<String, Long> table : plan.rows().entrySet()) {
      myolake.print("  %-16s %,12d".formatted(table.getKey(), table.getValue()));
    }
    myolake.print("It also clears the job's state of them, and the embedded broker's log.");
    myolake.print("Datasets that lose them: " + Found.list(plan.datasets()));
    myolake.out().flush();
    Withdrawal done = yes ? Erasure.run(myolake.home(), plan.subject(), myolake.console()) : plan;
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
