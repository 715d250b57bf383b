package io.myolake.cli.output;

import io.myolake.lakehouse.sql.Query;
import io.myolake.runtime.internal.home.CsvSink;
import java.io.Writer;
import java.util.Locale;

/** The forms in which rows are shown. */
public enum ResultFormat {
  TABLE,
  CSV,
  JSONL,
  /** One array, with an object for each row. */
  JSON;

  /** A sink that writes each row as it comes. */
  public Query.Sink to(Writer out) {
    return switch (this) {
      case TABLE -> new TableSink(out);
      case CSV -> new CsvSink(out);
      case JSONL -> new JsonLinesSink(out);
      case JSON -> new JsonArraySink(out);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
