package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.internal.upkeep.Expiry;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Works out which windows a selection takes, into the table chosen, and says what it found where
 * that fails.
 */
final class WindowChooser {
  /**
   * Repetitions and sessions are numbered before the user's condition, so that it cannot join two
   * runs of a label.
   */
  private static final String MATCHED =
      """
      create view candidates as
      with own as (%s), sessions as (
        select study, subject, session, row_number() over (partition by study, subject
          order by min(start_time) filter (start_known), length(session), session)::integer as session_number
        from recordings where excluded is null group by study, subject, session
      ), runs as (
        select a.*, r.device, r.placement, r.attributes, session_number, s.rate, s.channels,
          case when r.start_known then r.start_time end as myolake_began,
          label is distinct from lag(label) over run or row_number() over run = 1 as myolake_begins
        from myolake_annotated(own) a
        join recordings r using (study, subject, session, recording)
        join sessions using (study, subject, session)
        join streams s using (study, subject, session, recording, stream)
        window run as (partition by study, subject, session, recording, stream, a.recipe order by first_sample)
      )
      select * exclude (myolake_began, myolake_begins),
        count(*) filter (myolake_begins) over (partition by study, subject, session, stream, recipe, label
          order by myolake_began, length(recording), recording, first_sample)::integer as repetition,
        1 - len(list_distinct(flatten(list_transform(list_filter(map_entries(coalesce(channel_flags, map {})),
          lambda e: e.key != 'mains'), lambda e: e.value)))) / len(channels) as quality
      from runs;
      create temp table matched as
      select study, subject, session, session_number, recording, stream, recipe, first_sample, start_time, end_time, label, position, repetition,
        round((epoch_us(end_time) - epoch_us(start_time)) * rate / 1e6)::integer as samples, len(channels) as channels, quality, flags, targets, facts
      from candidates where %s
      """;

  private final Database database;

  final Selection selection;
  final Inputs inputs;
  final List<String> channels;
  final Map<String, Long> leftOut = new TreeMap<>();

  /**
   * Fills the table.
   *
   * @param subjects to look at; empty for all
   * @param known the names of all features
   * @param paired those whose values belong to pairs of channels
   */
  WindowChooser(
      Lake lake,
      Database database,
      Selection wanted,
      Collection<String> subjects,
      List<String> known,
      Collection<String> paired)
      throws IOException, SQLException {
    this.database = database;
    match(database, wanted, subjects);
    if (database.count("select count(*) from matched") == 0) {
      throw noMatch(lake);
    }
    String study = only("study", "--study");
    long expired = Expiry.windows(lake, study, subjects);
    if (expired > 0) {
      leftOut.put("expired until reprocess, whether or not they would match", expired);
    }
    if (wanted.stream() == null
        && database.count("select count(*) from matched where stream = 'emg'") > 0) {
      database.execute("delete from matched where stream != 'emg'");
    }
    String stream = only("stream", "--stream");
    String recipe = only("recipe", "--recipe");
    only("channels", "--where or --subject");
    channels =
        database.texts(
            "select unnest(channels) from (select s.channels from streams s semi join matched using (study, subject, session, recording, stream) order by subject, session, recording limit 1)");
    ChannelTargets targets = new ChannelTargets(database, wanted.targets());
    Selection found =
        new Selection(
            study,
            recipe,
            stream,
            wanted.features(),
            wanted.corrected(),
            wanted.condition(),
            wanted.minQuality(),
            wanted.dropped(),
            wanted.labelled() && database.count("select count(label) from matched") > 0,
            targets.names);
    inputs = new InputChooser(database, found, known, paired).choose(channels, targets);
    targets.fill();
    selection = found.reading(inputs.features(), found.corrected());
    choose();
    database.execute("alter table chosen add column seen boolean default false");
    if (selection.corrected()) {
      database.execute(
          "update chosen set seen = true where (%1$s) in (select (%1$s) from (%2$s))"
              .formatted(Dataset.KEYS, SeenLabels.among("chosen", "features", selection)));
    }
  }

  /** Fills the table matched. */
  static void match(Database database, Selection wanted, Collection<String> subjects)
      throws IOException, SQLException {
    StringBuilder own =
        new StringBuilder(
            wanted.recipe() == null
                ? "from current_features where true"
                : "from features where recipe = " + Sql.literal(wanted.recipe()));
    own.append(wanted.study() == null ? "" : " and study = " + Sql.literal(wanted.study()));
    own.append(wanted.stream() == null ? "" : " and stream = " + Sql.literal(wanted.stream()));
    own.append(
        subjects.isEmpty()
            ? ""
            : subjects.stream()
                .map(Sql::literal)
                .collect(Collectors.joining(", ", " and subject in (", ")")));
    try {
      database.execute(
          MATCHED.formatted(
              own, wanted.condition() == null ? "true" : "(\n" + wanted.condition() + "\n)"));
    } catch (SQLException e) {
      throw wanted.condition() == null
          ? e
          : new SQLException(
              "Invalid condition "
                  + wanted.condition()
                  + ": "
                  + String.valueOf(e.getMessage()).replaceFirst("(?s)\\s*LINE \\d+:.*", ""),
              e);
    }
  }

  /** Says what the home has, of all subjects. */
  private static IOException noMatch(Lake lake) throws IOException, SQLException {
    try (Database database = Database.open(lake, "annotated features")) {
      List<String> found = new ArrayList<>();
      for (String column : List.of("study", "subject", "session", "stream", "recipe", "label")) {
        found.add(
            "\n  "
                + column
                + ": "
                + Found.list(
                    database.texts(
                        "select distinct %s from %s order by 1"
                            .formatted(
                                column, column.equals("label") ? "annotated" : "features"))));
      }
      return new IOException(
          "Cannot make a dataset: no window matches. The home has "
              + database.count("select count(*) from features")
              + (Expiry.expired(lake).isEmpty() ? "" : " unexpired")
              + " windows, with"
              + String.join("", found));
    }
  }

  /** The one value that the matched windows have in a column. */
  private String only(String column, String flag) throws IOException, SQLException {
    List<String> values = database.texts("select distinct " + column + " from matched");
    if (values.size() > 1) {
      throw new IOException(
          "Cannot make a dataset of windows that differ in "
              + column
              + ". Choose with "
              + flag
              + ":"
              + String.join(
                  "",
                  database.texts(
                      """
          select format('{}  {}: {} windows of {}', chr(10), %1$s, count(*), array_to_string(list_sort(list_distinct(list(distinct subject)))[:8], ', '))
          from matched group by %1$s order by %1$s limit 20"""
                          .formatted(column))));
    }
    return values.get(0);
  }

  private void choose() throws IOException, SQLException {
    String targets =
        selection.targets().stream()
            .map(
                name ->
                    "coalesce(m.targets[%1$s], try_cast(m.facts[%1$s] as double))"
                        .formatted(Sql.literal(name)))
            .collect(Collectors.joining(", ", "[", "]::double[]"));
    String whole =
        IntStream.range(0, inputs.features().size())
            .mapToObj(
                i ->
                    "list_count(f.%s) = %3$d and list_count(f.%s) = %3$d"
                        .formatted(
                            Sql.identifier(inputs.features().get(i)),
                            Sql.identifier(inputs.features().get(i) + Lake.CORRECTED),
                            inputs.widths().get(i)))
            .collect(Collectors.joining(" and "));
    database.execute(
        """
        create temp table judged as
        select m.* exclude (stream, recipe, end_time, channels, quality, flags, targets), %s as numbers, case
          when %s and m.label is null then 'no label'
          when len(list_filter(numbers, lambda x: isfinite(x))) < len(numbers) then 'no target'
          when list_has_any(m.flags, %s) then 'flag ' || list_sort(list_intersect(m.flags, %3$s))[1]
          when m.quality < %s then 'low quality'
          when (%s) is not true then 'missing value' end as reason
        from matched m join %s f using (study, subject, session, recording, stream, recipe, first_sample)
        """
            .formatted(
                targets,
                selection.labelled(),
                Sql.list(selection.dropped()),
                selection.minQuality() - 1e-9,
                whole,
                InputView.of("features", "matched", selection)));
    database.read(
        "select reason, count(*) from judged where reason is not null group by 1",
        row -> leftOut.put(row.getString(1), row.getLong(2)));
    database.execute(
        "create temp table chosen as select * exclude (reason, numbers), map(%s, numbers) as targets, 'train' as split from judged where reason is null; drop table judged; drop table matched"
            .formatted(Sql.list(selection.targets())));
    if (database.count("select count(*) from chosen") == 0) {
      throw new IOException(
          "Cannot make a dataset: all windows that match are left out, for "
              + leftOut.entrySet().stream()
                  .map(reason -> reason.getKey() + " (" + reason.getValue() + ")")
                  .collect(Collectors.joining(", ")));
    }
  }
}
