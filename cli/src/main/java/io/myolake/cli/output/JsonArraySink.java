package io.myolake.cli.output;

import io.myolake.lakehouse.sql.Query;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes rows as one JSON array, with an object on each line. */
final class JsonArraySink implements Query.Sink {
  private final Writer out;
  private final StringWriter line = new StringWriter();
  private final Query.Sink lines = new JsonLinesSink(line);
  private boolean first = true;

  JsonArraySink(Writer out) {
    this.out = out;
  }

  @Override
  public void columns(List<String> names) throws IOException {
    lines.columns(names);
    out.write("[");
  }

  @Override
  public void row(List<@Nullable Object> values) throws IOException {
    lines.row(values);
    out.write((first ? "\n" : ",\n") + line.toString().stripTrailing());
    line.getBuffer().setLength(0);
    first = false;
  }

  @Override
  public void end() throws IOException {
    out.write("\n]\n");
  }
}
