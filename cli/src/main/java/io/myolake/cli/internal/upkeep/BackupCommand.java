package io.myolake.cli.internal.upkeep;

import io.myolake.cli.internal.RootCommand;
import io.myolake.runtime.Maintenance;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "backup",
    description = "Copy what has changed in the home to a folder or to S3, also while up runs.",
    footer = {
      "%nA backup has the subjects' data and the home's secrets, unencrypted. One that is interrupted leaves the last as it was.",
      "%nExample:",
      "  myolake backup /mnt/other-disk/study"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class BackupCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  @Parameters(
      paramLabel = "DIR",
      description = "A folder or s3://BUCKET/PATH that is new, empty, or this home's backup.")
  String place;

  @Option(
      names = "--deep",
      description = "Also read the files that it has already, and copy damaged ones again.")
  boolean deep;

  @Override
  public Integer call() throws IOException {
    Maintenance.Copy done =
        myolake
            .home()
            .maintenance()
            .backUp(place, deep ? Maintenance.Depth.DEEP : Maintenance.Depth.QUICK);
    myolake.tell(
        String.format(
            Locale.ROOT,
            "The backup reaches up to %s. It has %,d files of %,d bytes, of which %,d are new",
            done.reached(),
            done.files(),
            done.bytes(),
            done.copiedBytes()));
    return ExitCode.OK;
  }
}
