package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.StudyFlag;
import io.myolake.cli.internal.json.GivenJson;
import io.myolake.cli.output.ResultFormat;
import io.myolake.lakehouse.sql.Query;
import io.myolake.runtime.SqlAction;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "sql",
    description = "Query the tables with DuckDB's SQL.",
    footer = {
      "%nExamples:",
      "  myolake sql \"show tables\"",
      "  myolake sql --format csv \"select label, avg(rms[1]) from current_features group by all\""
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class SqlCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "QUERY",
      description = "Tables go by their bare names, such as current_features.")
  String query;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "table (the default), csv, jsonl or json; or arrow or parquet, which keep the types.")
  Form format = Form.TABLE;

  @Option(
      names = "--parameters",
      paramLabel = "JSON",
      description = "The values of ? or $1 as a list, or of $name as an object.")
  @Nullable String parameters;

  @Mixin StudyFlag study;

  enum Form {
    TABLE,
    CSV,
    JSONL,
    JSON,
    ARROW,
    PARQUET;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Override
  public Integer call() throws IOException, SQLException {
    SqlAction action = myolake.home().sql(query).inStudy(study.name);
    try {
      if (parameters != null) {
        action.with(GivenJson.parameters(parameters));
      }
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
    switch (format) {
      case ARROW, PARQUET -> action.writeTo(Query.Binary.valueOf(format.name()), myolake.bytes());
      case TABLE, CSV, JSONL, JSON ->
          action.writeTo(ResultFormat.valueOf(format.name()).to(myolake.out()));
    }
    return ExitCode.OK;
  }
}
