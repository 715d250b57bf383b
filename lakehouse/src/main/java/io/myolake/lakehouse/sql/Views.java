package io.myolake.lakehouse.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.LakeTable;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.iceberg.Table;
import org.apache.iceberg.types.Types;

/** The SQL that shows Iceberg tables to DuckDB as views. */
final class Views {
  /** The SQL that makes some views from some tables. */
  record Script(Source sql, List<String> views, Set<LakeTable> tables) {}

  /** Gives SQL, which may depend on what the tables hold. */
  interface Source {
    String of(Connection tables) throws IOException, SQLException;
  }

  /** The recordings that the views of current rows show. */
  static final String INCLUDED = "(from recordings where excluded is null)";

  private static final String CHANNELS =
      """
    create view stream_channels as
    select study, subject, session, recording, stream, channel, channels[channel] as channel_name,
      nullif(muscles[channel], '') as muscle, nullif(sides[channel], '') as side
    from (select *, generate_subscripts(channels, 1) as channel from streams);
    comment on view stream_channels is 'One row for each channel of a recording, with its muscle and side';
    """;

  static final List<Script> SCRIPTS =
      Stream.concat(
              Arrays.stream(LakeTable.values()).filter(LakeTable::isByRecipe).map(Views::current),
              Stream.of(
                  new Script(
                      file("frames.sql"),
                      List.of("samples", "samples_between", "events", "links", "plain_data"),
                      Set.of(LakeTable.FRAMES)),
                  new Script(
                      file("cycles.sql"),
                      List.of("activations", "gait_cycles"),
                      Set.of(LakeTable.RECORDINGS, LakeTable.ENVELOPES, LakeTable.STRIDES)),
                  new Script(
                      file("study.sql"),
                      List.of("study_sessions", "study_visits", "local_day", "annotated"),
                      Set.of(LakeTable.RECORDINGS, LakeTable.STUDIES, LakeTable.STUDY_SUBJECTS)),
                  new Script(
                      tables -> CHANNELS, List.of("stream_channels"), Set.of(LakeTable.STREAMS)),
                  new Script(
                      file("annotated.sql"),
                      List.of("annotated"),
                      Set.of(LakeTable.RECORDINGS, LakeTable.FEATURES, LakeTable.ANNOTATIONS)),
                  new Script(
                      AlignedView::sql,
                      List.of("aligned"),
                      Set.of(LakeTable.RECORDINGS, LakeTable.FEATURES, LakeTable.STREAMS))))
          .toList();

  private Views() {}

  private static Source file(String name) {
    return tables -> {
      try (InputStream in = requireNonNull(Views.class.getResourceAsStream(name))) {
        return new String(in.readAllBytes(), UTF_8);
      }
    };
  }

  private static Script current(LakeTable table) {
    String sql =
        """
    create view current_%1$s as from %1$s semi join %2$s using (study, subject, session, recording, recipe);
    comment on view current_%1$s is 'The rows of %1$s that have their recording''s current recipe, unless that is excluded';
        """
            .formatted(table, INCLUDED);
    return new Script(
        tables -> sql, List.of("current_" + table), Set.of(LakeTable.RECORDINGS, table));
  }

  /** Gives a table's view the meanings of the table and its columns. */
  static String comments(String name, Table table) {
    StringBuilder sql =
        new StringBuilder(
            "comment on view "
                + name
                + " is "
                + Sql.literal(table.properties().getOrDefault("comment", ""))
                + ";\n");
    for (Types.NestedField column : table.schema().columns()) {
      sql.append(
          "comment on column "
              + name
              + "."
              + Sql.identifier(column.name())
              + " is "
              + Sql.literal(Objects.toString(column.doc(), ""))
              + ";\n");
    }
    return sql.toString();
  }
}
