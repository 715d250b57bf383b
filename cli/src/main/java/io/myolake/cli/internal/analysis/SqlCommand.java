package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.StudyFlag;
import io.myolake.cli.output.ResultFormat;
import java.io.IOException;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "sql",
    description = "Query the tables with DuckDB's SQL.",
    footer = {
      "%nExamples:",
      "  myolake sql \"show tables\"",
      "  myolake sql --format csv \"select label, avg(rms[1]) from features group by all\""
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class SqlCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  @Parameters(
      paramLabel = "QUERY",
      description = "Tables go by their bare names, such as features.")
  String query;

  @Option(names = "--format", paramLabel = "table|csv|jsonl|json", description = "Default: table.")
  ResultFormat format = ResultFormat.TABLE;

  @Mixin StudyFlag study;

  @Override
  public Integer call() throws IOException, SQLException {
    study.query(myolake.home(), query, format.to(myolake.out()));
    return ExitCode.OK;
  }
}
