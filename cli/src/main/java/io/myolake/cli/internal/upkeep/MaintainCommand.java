package io.myolake.cli.internal.upkeep;

import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.TimeFlags;
import io.myolake.cli.output.ResultFormat;
import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.upkeep.Upkeep;
import io.myolake.runtime.Maintenance;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "maintain",
    description =
        "Merge small files, check a share of all, expire snapshots, and remove the files that nothing needs.",
    footer = {
      "%nIt changes no row, unless the settings under keep let some expire. It may run beside the live job and queries. up does the same by itself.",
      "%nExample:",
      "  myolake maintain --keep 7d"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class MaintainCommand implements Callable<Integer> {

  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  @Option(
      names = "--keep",
      paramLabel = "LENGTH",
      description =
          "Keep the snapshots of this long, for time travel or another engine's running queries. Default: 0s.")
  String keep = "0s";

  @Override
  public Integer call() throws IOException {
    Duration kept = TimeFlags.length(spec, "--keep", keep);
    Maintenance.Tidied done = myolake.home().maintenance().maintain(kept);
    Query.Sink table = ResultFormat.TABLE.to(myolake.out());
    table.columns(
        List.of("", "data_files", "data_bytes", "metadata_files", "metadata_bytes", "snapshots"));
    table.row(row("before", done.before()));
    table.row(row("after", done.after()));
    table.end();
    done.damaged()
        .forEach(damage -> myolake.console().error("Damaged, and left as it is: " + damage));
    return done.damaged().isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private static List<@Nullable Object> row(String when, Upkeep.Size size) {
    return Arrays.asList(
        when,
        size.dataFiles(),
        size.dataBytes(),
        size.metadataFiles(),
        size.metadataBytes(),
        size.snapshots());
  }
}
