package io.myolake.lakehouse.sql;

import io.myolake.lakehouse.Lake;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/**
 * The SQL of the view and the table macro {@code aligned}: a row for each window of a recording's
 * leading stream, with the latest window of each of its streams that has ended by then.
 */
final class AlignedView {
  private static final String STREAMS =
      """
      select stream, bool_or(modality in ('fmg', 'mmg', 'eim')), list_sort(list_distinct(flatten(list(distinct features))))
      from streams where window_samples is not null group by stream order by stream
      """;

  private static final String MACRO =
      """
      create macro aligned(delay_ms) as table
      with windows as not materialized (
        from features semi join (from recordings where excluded is null) using (study, subject, session, recording, recipe)
      ), leads as (
        select study, subject, session, recording, stream, modality from streams where window_samples is not null
        qualify 1 = row_number() over (partition by study, subject, session, recording
          order by list_position(['emg', 'emg-envelope', 'mmg', 'fmg', 'eim'], modality) nulls last, step_samples / rate, stream)
      ), w as (
        select study, subject, session, recording, stream, recipe, first_sample, start_time, end_time,
          label, position, elevation, roll, height, epoch_us(end_time) as prompt,
          prompt + if(modality like 'emg%%', (1000 * delay_ms)::bigint, 0) as delayed
        from windows join leads using (study, subject, session, recording, stream)
      )
      select w.* exclude (prompt, delayed)%s from w%s;
      create view aligned as select * from aligned(0);
      """;

  /** Windows that end together may be a few microseconds apart, by the rounding of their times. */
  private static final String JOIN =
      """

      asof left join (
        select f.*, epoch_us(f.end_time) - 10 as due, due + 1e6 * s.step_samples / s.rate as outdated
        from windows f join streams s using (study, subject, session, recording, stream) where f.stream = %2$s
      ) %1$s on w.study = %1$s.study and w.subject = %1$s.subject and w.session = %1$s.session
        and w.recording = %1$s.recording and w.%3$s >= %1$s.due""";

  private AlignedView() {}

  /** Its columns depend on the streams that the lake has, so their view must exist. */
  static String sql(Connection connection) throws SQLException {
    StringBuilder columns = new StringBuilder();
    StringBuilder joins = new StringBuilder();
    try (Statement statement = connection.createStatement();
        ResultSet streams = statement.executeQuery(STREAMS)) {
      for (int count = 0; streams.next(); count++) {
        String stream = streams.getString(1);
        String alias = "s" + count;
        String time = streams.getBoolean(2) ? "delayed" : "prompt";
        joins.append(JOIN.formatted(alias, Sql.literal(stream), time));
        List<String> names = new ArrayList<>(List.of("flags"));
        for (Object feature : (Object[]) streams.getArray(3).getArray()) {
          names.addAll(List.of(feature.toString(), feature + Lake.CORRECTED));
        }
        for (String name : names) {
          columns.append(
              ", case when w.%1$s < %2$s.outdated then %2$s.%3$s end as %4$s"
                  .formatted(
                      time, alias, Sql.identifier(name), Sql.identifier(stream + "_" + name)));
        }
      }
    }
    return MACRO.formatted(columns, joins);
  }
}
