package io.myolake.runtime.internal.ingest;

import io.myolake.agent.format.Opening;
import io.myolake.agent.internal.TableConverter;
import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.sql.internal.ParquetText;
import java.io.IOException;
import java.io.Writer;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A table of samples in Parquet. It is here, and not in the agent, so that the small archive needs
 * no DuckDB.
 */
public final class ParquetTable implements TableConverter {
  @Override
  public List<String> endings() {
    return List.of(".parquet");
  }

  @Override
  public boolean recognises(Opening file) throws IOException {
    return file.start(8).matches("(?s)PAR1[\\x00-\\x1f].*");
  }

  @Override
  public List<String> convert(Opening file, Writer out) throws IOException {
    try {
      ParquetText.read(
          file.path(),
          new Query.Sink() {
            @Override
            public void columns(List<String> names) throws IOException {
              // pandas stores its index under such a name.
              row(
                  names.stream()
                      .<@Nullable Object>map(
                          name ->
                              name.replaceFirst("^__index_level_\\d+__$", "index")
                                  .replaceFirst("^\\d+$", "ch$0"))
                      .toList());
            }

            @Override
            public void row(List<@Nullable Object> values) throws IOException {
              out.write(
                  values.stream()
                      .map(value -> TableConverter.cell(String.valueOf(value)))
                      .collect(Collectors.joining("\t", "", "\n")));
            }
          });
      return List.of();
    } catch (SQLException e) {
      throw file.invalid("its Parquet is damaged: " + e.getMessage());
    }
  }
}
