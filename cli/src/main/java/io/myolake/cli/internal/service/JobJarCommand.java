package io.myolake.cli.internal.service;

import io.myolake.cli.internal.RootCommand;
import io.myolake.infra.JobJar;
import io.myolake.lakehouse.dataset.internal.PartialOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "job-jar",
    description = "Write the live job as one jar for a Flink 2.1 cluster.",
    footer = {
      "%nExample:",
      "  myolake job-jar myolake-job.jar",
      "  flink run --detached myolake-job.jar --settings settings.yaml"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class JobJarCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  @Parameters(paramLabel = "FILE", description = "Where it goes.")
  Path file;

  @Override
  public Integer call() throws IOException, SQLException {
    PartialOutput.file(file, JobJar::write);
    myolake.print("Wrote " + file + ", " + Files.size(file) / 1_000_000 + " MB");
    return ExitCode.OK;
  }
}
