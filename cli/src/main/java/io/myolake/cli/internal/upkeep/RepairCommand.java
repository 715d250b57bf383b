package io.myolake.cli.internal.upkeep;

import io.myolake.cli.internal.RootCommand;
import io.myolake.runtime.Maintenance;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "repair",
    description =
        "Repair damaged files: derive rows again, keep the frames that are sound, and record what is lost.",
    footer = {
      "%nIt reads every stored byte first. Without --yes it shows what is damaged, and exits with 2.",
      "It exits with 1 if damage is left. If it is interrupted, run it again.",
      "%nExample:",
      "  myolake repair --yes"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class RepairCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  @Option(names = "--yes", description = "Do it. If there is a backup, give --from too.")
  boolean yes;

  @Option(
      names = "--from",
      paramLabel = "DIR",
      description = "First take damaged files and lost frames from this backup.")
  @Nullable String backup;

  @Override
  public Integer call() throws IOException {
    Maintenance maintenance = myolake.home().maintenance();
    Maintenance.Damages damages =
        !yes
            ? maintenance.findDamage()
            : backup == null
                ? maintenance.repair(myolake::tell)
                : maintenance.repairFrom(backup, myolake::tell);
    damages.left().forEach(line -> myolake.tell("Damaged: " + line));
    damages.losses().forEach(myolake::tell);
    if (damages.left().isEmpty()) {
      myolake.tell(
          damages.found().isEmpty() ? "Nothing is damaged" : "Nothing is damaged any more");
    }
    if (!yes && (damages.repairable() || (backup != null && !damages.losses().isEmpty()))) {
      myolake.console().say("This has changed nothing. Add --yes to do it");
      return ExitCode.USAGE;
    }
    return damages.left().isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
