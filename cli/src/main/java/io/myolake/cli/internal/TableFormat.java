package io.myolake.cli.internal;

import io.myolake.cli.output.ResultFormat;
import io.myolake.lakehouse.sql.Query;
import java.io.Writer;
import picocli.CommandLine.Option;

/** The flag that chooses how rows are printed. */
public final class TableFormat {
  @Option(names = "--format", paramLabel = "table|csv|jsonl|json", description = "Default: table.")
  ResultFormat form = ResultFormat.TABLE;

  public Query.Sink to(Writer out) {
    return form.to(out);
  }

  public boolean isTable() {
    return form == ResultFormat.TABLE;
  }
}
