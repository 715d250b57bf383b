package io.myolake.cli;

import io.myolake.cli.ingest.Repair;
import io.myolake.lakehouse.internal.damage.Loss;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "repair",
    description =
        "Mend damaged files: derive rows again, keep the frames that are sound, and record what is lost.",
    footer = {
      "%nIt reads every stored byte first. Without --yes it shows what is damaged, and exits with 2.",
      "It exits with 1 if damage is left. If it is interrupted, run it again.",
      "%nExample:",
      "  myolake repair --yes"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RepairCommand implements Callable<Integer> {
  @ParentCommand Myolake myolake;

  @Option(
      names = "--yes",
      description = "Do it. If a backup has a damaged file, copy that back first.")
  boolean yes;

  @Override
  public Integer call() throws IOException {
    Repair repair = new Repair(myolake.home(), myolake.console(), this::print);
    Repair.Condition found = repair.look();
    Repair.Condition left = yes ? repair.run(found) : found;
    left.damage().lines().forEach(line -> print("Damaged: " + line));
    for (Loss loss : left.losses()) {
      Object whose = loss.recording() != null ? loss.recording() : loss.subject();
      print("Lost" + (whose == null ? "" : " of " + whose) + ": " + loss.describe());
    }
    if (left.damage().lines().isEmpty()) {
      print(
          found.damage().lines().isEmpty() ? "Nothing is damaged" : "Nothing is damaged any more");
    }
    if (!yes && found.needsRepair()) {
      myolake.console().say("This has changed nothing. Add --yes to do it");
      return ExitCode.USAGE;
    }
    return left.damage().lines().isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private void print(String line) {
    try {
      myolake.print(line);
      myolake.out().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
