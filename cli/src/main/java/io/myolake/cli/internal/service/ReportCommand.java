package io.myolake.cli.internal.service;

import io.myolake.cli.internal.RootCommand;
import io.myolake.dashboard.Observer;
import io.myolake.dashboard.Report;
import io.myolake.lakehouse.dataset.internal.PartialOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "report",
    description =
        "Write a study's summary as one HTML file: wear, quality, visits, outcomes, changes and models.",
    footer = {
      "%nIt names the subjects, and holds no signals.",
      "%nExample:",
      "  myolake report --study demo --out demo.html"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ReportCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  @Option(
      names = "--study",
      paramLabel = "NAME",
      description = "Default: the one with the latest recording.")
  @Nullable String study;

  @Option(
      names = "--from",
      paramLabel = "DATE",
      description = "The first day, such as 2026-03-01. Default: the first with data.")
  @Nullable LocalDate from;

  @Option(
      names = "--to",
      paramLabel = "DATE",
      description =
          "The last day. Default: today, or the last with data if that is over 14 days ago.")
  @Nullable LocalDate to;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "It is replaced if it exists. Default: myolake-report.html.")
  Path out = Path.of("myolake-report.html");

  @Override
  public Integer call() throws IOException, SQLException {
    if (from != null && to != null && from.isAfter(to)) {
      throw new ParameterException(
          spec.commandLine(), "Invalid --from " + from + ": it is after --to " + to);
    }
    myolake.home().checkTables();
    try (Observer observer = myolake.home().observer()) {
      String page = Report.of(observer, study, from, to, String.join(" ", spec.root().version()));
      PartialOutput.file(out, partial -> Files.writeString(partial, page));
    }
    myolake.print("Wrote " + out);
    return ExitCode.OK;
  }
}
