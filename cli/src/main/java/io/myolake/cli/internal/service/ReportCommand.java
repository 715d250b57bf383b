package io.myolake.cli.internal.service;

import io.myolake.cli.internal.RootCommand;
import io.myolake.dashboard.Observer;
import io.myolake.dashboard.Report;
import io.myolake.lakehouse.dataset.internal.PartialOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "report",
    description =
        "Write a study's summary as one HTML file: wear, quality, rejects, datasets and models.",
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
      names = "--out",
      paramLabel = "FILE",
      description = "It is replaced if it exists. Default: myolake-report.html.")
  Path out = Path.of("myolake-report.html");

  @Override
  public Integer call() throws IOException, SQLException {
    myolake.home().checkTables();
    try (Observer observer = myolake.home().observer()) {
      String page = Report.of(observer, study, String.join(" ", spec.root().version()));
      PartialOutput.file(out, partial -> Files.writeString(partial, page));
    }
    myolake.print("Wrote " + out);
    return ExitCode.OK;
  }
}
