package io.myolake.lakehouse.internal.outcome;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.dataset.internal.ExportLog;
import io.myolake.lakehouse.dataset.internal.FactNumbers;
import io.myolake.lakehouse.dataset.internal.KeyedNames;
import io.myolake.lakehouse.dataset.internal.PartialOutput;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.sql.Sql;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes outcomes for a program of statistics, with a data dictionary, and notes that for
 * withdrawals.
 */
public final class OutcomeExport {
  private static final String DICTIONARY = "dictionary.csv";
  private static final String PERIOD =
      "study, subject, \"group\", period, day, visit, study_day, valid";
  private static final List<List<String>> MEANINGS =
      List.of(
          List.of("study", "The study"),
          List.of("subject", "The subject"),
          List.of("group", "Their fact group, or else their group in the study file"),
          List.of("period", "day or visit"),
          List.of("day", "The local date; for a visit, its first"),
          List.of("visit", "The visit; for a day, that of its first session"),
          List.of("study_day", "The days from enrolment to that date"),
          List.of("valid", "Whether the period has the wear that the study asks for"));

  private final Lake lake;
  private final Options options;
  private final Function<Writer, Query.Sink> csv;
  private final Consumer<String> warnings;

  /**
   * What is written.
   *
   * @param study null for all
   * @param period null for days and visits
   * @param wide a row for each period, and not for each outcome of one
   * @param names null to keep the real ones
   */
  public record Options(
      @Nullable String study,
      @Nullable String period,
      boolean validOnly,
      boolean wide,
      boolean parquet,
      @Nullable KeyedNames names) {}

  public OutcomeExport(
      Lake lake, Options options, Function<Writer, Query.Sink> csv, Consumer<String> warnings) {
    this.lake = lake;
    this.options = options;
    this.csv = csv;
    this.warnings = warnings;
  }

  /** The folder must be new or empty. */
  public void write(Path folder) throws IOException, SQLException {
    try (Database database =
        Database.open(
            lake,
            "outcomes outcome_parts annotated",
            lake.subjects(LakeTable.RECORDINGS).stream()
                .filter(subject -> options.study == null || subject.study().equals(options.study))
                .toList(),
            Instant.EPOCH,
            Instant.EPOCH)) {
      database.execute(
          "create temp view chosen as from outcomes where "
              + (options.validOnly ? "valid" : "true")
              + (options.period == null ? "" : " and period = " + Sql.literal(options.period))
              + ";"
              + OutcomeKind.table()
              + OutcomeSql.script("export"));
      Map<String, List<String>> subjects = new TreeMap<>();
      database.read(
          "select distinct study, subject from long order by all",
          row ->
              subjects
                  .computeIfAbsent(row.getString(1), study -> new ArrayList<>())
                  .add(row.getString(2)));
      if (subjects.isEmpty()) {
        throw new IOException(
            "Cannot export outcomes: there are none"
                + (options.validOnly ? " of a valid period" : "")
                + ". The table missing_outcomes may say why");
      }
      Map<String, String> facts = facts(database);
      if (options.names != null) {
        deidentify(database, options.names, subjects);
      }
      PartialOutput.folder(
          folder,
          DICTIONARY,
          partial -> {
            for (Map.Entry<String, List<String>> study : subjects.entrySet()) {
              ExportLog.add(lake, study.getKey(), "", study.getValue(), "outcomes", folder);
            }
            fill(database, facts, partial);
          });
    }
  }

  /** From each one's name to the SQL of its value. */
  private Map<String, String> facts(Database database) throws IOException, SQLException {
    Set<String> numeric = FactNumbers.in(database, "long");
    Map<String, String> facts = new TreeMap<>();
    for (String name :
        database.texts(
            "select distinct unnest(map_keys(facts)) from long except select 'group' order by 1")) {
      String text = "facts[" + Sql.literal(name) + "]";
      if (numeric.contains(name) || options.names == null) {
        facts.put(name, numeric.contains(name) ? FactNumbers.number(text) : text);
      } else {
        warnings.accept("Left out the fact \"" + name + "\", which is text");
      }
    }
    return facts;
  }

  /** The names of streams and channels may be those of a device, so they go too. */
  private static void deidentify(
      Database database, KeyedNames names, Map<String, List<String>> subjects)
      throws IOException, SQLException {
    database.execute(
        "create temp table people (study text, subject text, a text, b text, days integer); create temp table details (detail text, c text)");
    OutcomeSql.insert(
        database,
        "people",
        subjects.entrySet().stream()
            .flatMap(
                study -> study.getValue().stream().map(name -> new Subject(study.getKey(), name)))
            .map(
                subject ->
                    OutcomeSql.row(
                        subject.study(),
                        subject.name(),
                        names.study(subject.study()),
                        names.subject(subject),
                        names.shift(subject).toDays()))
            .toList());
    OutcomeSql.insert(
        database,
        "details",
        database
            .texts(
                "select distinct detail from long where outcome not in ('class_minutes', 'co_contraction') and not regexp_full_match(detail, '(emg|gyro|accel|ch)?[-_ ]?\\d{0,3}')")
            .stream()
            .map(detail -> OutcomeSql.row(detail, names.name("detail", detail)))
            .toList());
    database.execute(
        "create or replace temp table long as select l.* replace (a as study, b as subject, day + days as day, coalesce(c, l.detail) as detail) from long l join people using (study, subject) left join details using (detail)");
  }

  private void fill(Database database, Map<String, String> facts, Path folder)
      throws IOException, SQLException {
    // A name that R and Python take as it is. Those that would be the same get a number.
    database.execute(
        """
        create temp table series as
        select * exclude (plain), plain || if(count(*) over same > 1 or plain in ('study', 'subject', 'group', 'period', 'day', 'visit', 'study_day', 'valid') or plain like 'fact%', '_' || row_number() over (same order by outcome, side, muscle, detail, unit), '') as name
        from (select distinct outcome, muscle, side, detail, unit, regexp_replace(regexp_replace(lower(concat_ws('_', outcome, side, muscle, detail)), '[^\\pL\\d]+', '_', 'g'), '^([\\d_])', 'x\\1') as plain from long)
        window same as (partition by plain)
        """);
    String known =
        facts.entrySet().stream()
            .map(fact -> ", " + fact.getValue() + " as " + Sql.identifier("fact_" + fact.getKey()))
            .collect(Collectors.joining());
    String rows =
        !options.wide
            ? "select "
                + PERIOD
                + known
                + ", outcome, muscle, side, detail, value, unit, data_minutes from long order by study, subject, period, day, visit, outcome, side, muscle, detail"
            : "select "
                + PERIOD
                + known
                + database.texts("select name from series order by 1").stream()
                    .map(
                        name ->
                            ", any_value(value) filter (name = "
                                + Sql.literal(name)
                                + ") as "
                                + Sql.identifier(name))
                    .collect(Collectors.joining())
                + " from long l join (select name, (outcome, muscle, side, detail, unit)::text as key from series) on key = (outcome, muscle, side, detail, unit)::text group by all order by study, subject, period, day, visit";
    if (options.parquet) {
      try (OutputStream out = Files.newOutputStream(folder.resolve("outcomes.parquet"))) {
        database.write(rows, Query.Binary.PARQUET, out);
      }
    } else {
      try (Writer out = Files.newBufferedWriter(folder.resolve("outcomes.csv"))) {
        database.stream(rows, csv.apply(out));
      }
    }
    database.execute(
        "create temp table dictionary (name text, role text, unit text, definition text)");
    OutcomeSql.insert(
        database,
        "dictionary",
        Stream.of(
                MEANINGS.stream()
                    .map(column -> OutcomeSql.row(column.get(0), "column", null, column.get(1))),
                facts.keySet().stream()
                    .map(
                        name ->
                            OutcomeSql.row(
                                "fact_" + name,
                                "column",
                                null,
                                "The fact " + name + " when the period began")),
                LakeTable.OUTCOMES.columns().stream()
                    .filter(column -> !options.wide && !PERIOD.contains(column.name()))
                    .map(
                        column ->
                            OutcomeSql.row(column.name(), "column", null, column.description())))
            .flatMap(each -> each)
            .toList());
    try (Writer out = Files.newBufferedWriter(folder.resolve(DICTIONARY))) {
      database.stream(
          "from dictionary union all (select distinct %s, 'outcome', s.unit, concat_ws('; ', coalesce(definition, 'A query in the study file'), %s) from series s left join kinds using (outcome) order by all)"
              .formatted(
                  options.wide ? "name" : "outcome",
                  options.wide ? "side, muscle, detail" : "null"),
          csv.apply(out));
    }
  }
}
