package io.myolake.cli.internal.upkeep;

import io.myolake.cli.internal.RootCommand;
import io.myolake.runtime.Maintenance;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "restore",
    description = "Make a new home from a backup.",
    footer = {
      "%nIt exits with 1 if a file of the backup is damaged. If it is interrupted, run it again.",
      "%nExample:",
      "  myolake restore /mnt/other-disk/study --home /data/study"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class RestoreCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  @Parameters(paramLabel = "DIR", description = "The backup: a folder or s3://BUCKET/PATH.")
  String place;

  @Override
  public Integer call() throws IOException {
    Maintenance.Copy done = myolake.home().maintenance().restore(place);
    myolake.tell(
        String.format(
            Locale.ROOT,
            "Restored %,d files of %,d bytes. The home reaches up to %s",
            done.files(),
            done.bytes(),
            done.reached()));
    myolake.tell("If you have used withdraw, enrol or revoke since then, do that again");
    return done.damagedFiles() == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
