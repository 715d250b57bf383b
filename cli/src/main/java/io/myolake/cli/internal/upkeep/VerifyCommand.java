package io.myolake.cli.internal.upkeep;

import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.RunSummary;
import io.myolake.cli.output.ResultFormat;
import io.myolake.dashboard.Verification;
import io.myolake.lakehouse.sql.Query;
import io.myolake.runtime.Maintenance;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "verify",
    description =
        "Check that the tables hold all that agents have sent, once, and name every hole and damaged file.",
    footer =
        "%nIt exits with 1 if anything is damaged, missing, doubled or lost. Frames that wait or came late are only shown."
            + "%n%nExample:%n  myolake verify --deep --home /data/study")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class VerifyCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  @Option(names = "--study", paramLabel = "NAME", description = "Only this study.")
  String study = "";

  @Option(names = "--subject", paramLabel = "NAME", description = "Only this subject.")
  String subject = "";

  @Option(
      names = "--deep",
      description = "Read every stored byte, and check it against its checksum.")
  boolean deep;

  @Option(
      names = "--format",
      paramLabel = "table|csv|jsonl",
      description = "Of the findings. Default: table.")
  ResultFormat format = ResultFormat.TABLE;

  @Override
  public Integer call() throws IOException, SQLException {
    Maintenance.Verified verified =
        myolake
            .home()
            .maintenance()
            .verify(study, subject, deep ? Maintenance.Depth.DEEP : Maintenance.Depth.QUICK);
    List<Verification.Finding> findings = verified.findings();
    Verification.Result result = verified.counts();
    long faults = result.faults();
    if (format != ResultFormat.TABLE || !findings.isEmpty()) {
      Query.Sink table = format.to(myolake.out());
      table.columns(List.of("kind", "study", "subject", "session", "recording", "detail"));
      for (Verification.Finding each : findings) {
        table.row(
            Arrays.asList(
                each.kind().toString(),
                each.study(),
                each.subject(),
                each.session(),
                each.recording(),
                each.detail()));
      }
      table.end();
    }
    String summary =
        "Checked "
            + RunSummary.count(result.frames(), "frame")
            + " of "
            + RunSummary.count(result.recordings(), "recording")
            + " against "
            + RunSummary.count(result.reports(), "report")
            + " of agents: "
            + (faults == 0
                ? "nothing is missing or doubled" + (deep ? ", and no byte is damaged" : "")
                : RunSummary.count(faults, "fault"));
    if (format == ResultFormat.TABLE) {
      myolake.print(summary);
    } else {
      myolake.console().say(summary);
    }
    return faults == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
