package io.myolake.runtime.internal.home;

import io.myolake.cli.output.Json;
import io.myolake.lakehouse.sql.Query;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * RFC 4180, with lists as JSON. Text that a spreadsheet would run as a formula gets an apostrophe.
 */
public final class CsvSink implements Query.Sink {
  private static final Pattern FORMULA =
      Pattern.compile("(?s)(?![+-]?\\d+(\\.\\d+)?\\z)[=+\\-@\\t\\r].*");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[,\"\\r\\n]|^$");

  private final Writer out;

  public CsvSink(Writer out) {
    this.out = out;
  }

  @Override
  public void columns(List<String> names) throws IOException {
    row(new ArrayList<>(names));
  }

  @Override
  public void row(List<@Nullable Object> values) throws IOException {
    out.write(values.stream().map(CsvSink::cell).collect(Collectors.joining(",", "", "\n")));
  }

  private static String cell(@Nullable Object value) {
    if (value == null) {
      return "";
    }
    String text = value instanceof List || value instanceof Map ? Json.of(value) : value.toString();
    if (value instanceof String && FORMULA.matcher(text).matches()) {
      text = "'" + text;
    }
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
