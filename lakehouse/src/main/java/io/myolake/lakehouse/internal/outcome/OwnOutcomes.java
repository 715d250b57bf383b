package io.myolake.lakehouse.internal.outcome;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the queries that a study file names, for one subject at a time. Each sees all of that
 * subject's rows, with the built-in outcomes, and nobody else's.
 */
final class OwnOutcomes {
  private static final String OWN = "(from %s where outcome not in (select outcome from kinds))";
  private static final String TABLES =
      """
      create temp table found as from outcomes where false;
      create temp table absent as from missing_outcomes where false;
      create temp table periods as select distinct study, subject, period, day, visit, valid from outcomes where outcome = 'wear_minutes';
      """;
  private static final String GIVEN =
      """
      create or replace temp table given as
      select subject::text as subject, day::date as day, if(day is null, visit::text, null) as visit, value::double as value, muscle::text as muscle, side::text as side, detail::text as detail, data_minutes::double as data_minutes
      from (from result union all by name select null as day, null as visit, null as muscle, null as side, null as detail, null as data_minutes where false)
      where subject::text = %s and isfinite(value::double) and (day is not null or visit is not null)
      """;
  private static final String KEEP =
      """
      insert into found by name
      select %1$s as study, if(g.day is null, 'visit', 'day') as period, g.*, %2$s as outcome, %3$s as unit, coalesce(valid, false) as valid
      from given g left join periods p on g.day is not distinct from p.day and g.visit is not distinct from p.visit;
      insert into absent by name
      select p.* exclude (valid), %2$s as outcome, 'Its query gives no value' as reason
      from periods p anti join given g on g.day is not distinct from p.day and g.visit is not distinct from p.visit where list_contains(%4$s, period);
      """;

  private final Lake lake;
  private final Consumer<String> warnings;
  private final Set<String> told = new HashSet<>();

  OwnOutcomes(Lake lake, Consumer<String> warnings) {
    this.lake = lake;
    this.warnings = warnings;
  }

  /** The database has those subjects' outcomes as they were, and the table kinds. */
  void refresh(Collection<Subject> subjects, Database before) throws IOException, SQLException {
    Set<Subject> have = new HashSet<>();
    before.read(
        "select study, subject from "
            + OWN.formatted("outcomes")
            + " union select study, subject from "
            + OWN.formatted("missing_outcomes"),
        row -> have.add(new Subject(row.getString(1), row.getString(2))));
    Map<String, StudyPlan> plans = StudyPlan.all(lake).byStudy();
    for (Subject subject : subjects) {
      StudyPlan plan = plans.get(subject.study());
      Map<String, String> queries = plan == null ? Map.of() : plan.outcomes().queries();
      if (!queries.isEmpty() || have.contains(subject)) {
        refresh(subject, queries, plan == null ? Map.of() : plan.outcomes().units());
      }
    }
  }

  private void refresh(Subject subject, Map<String, String> queries, Map<String, String> units)
      throws IOException, SQLException {
    try (Database database =
        Database.open(
            lake, "outcomes missing_outcomes " + String.join(" ", queries.values()), subject)) {
      database.execute(OutcomeKind.table() + TABLES);
      for (Map.Entry<String, String> query : queries.entrySet()) {
        try {
          run(database, subject, query.getKey(), query.getValue(), units.get(query.getKey()));
        } catch (SQLException e) {
          String reason =
              "Its query fails. "
                  + String.valueOf(e.getMessage()).replaceFirst("(?s)\\s*LINE \\d+:.*", "");
          OutcomeSql.insert(
              database,
              "absent (study, subject, period, outcome, reason)",
              List.of(
                  OutcomeSql.row(subject.study(), subject.name(), "day", query.getKey(), reason)));
          if (told.add(query.getKey())) {
            warnings.accept(
                "There is no outcome \"" + query.getKey() + "\" for " + subject + ". " + reason);
          }
        }
      }
      OutcomeSql.replace(
          lake,
          database,
          LakeTable.OUTCOMES,
          OutcomeRefresh.KEYS,
          OWN.formatted("outcomes"),
          "found");
      OutcomeSql.replace(
          lake,
          database,
          LakeTable.MISSING_OUTCOMES,
          OutcomeRefresh.KEYS,
          OWN.formatted("missing_outcomes"),
          "absent");
    }
  }

  private static void run(
      Database database, Subject subject, String name, String query, @Nullable String unit)
      throws IOException, SQLException {
    // A query that saw the study's own outcomes would depend on its own last result.
    database.execute(
        "create or replace temp table result as with outcomes as "
            + OWN.formatted("main.outcomes").replace("not in", "in")
            + " from (\n"
            + query
            + "\n)");
    List<String> columns = database.texts("select lower(column_name) from (describe result)");
    if (!columns.containsAll(List.of("subject", "value"))
        || Collections.disjoint(columns, List.of("day", "visit"))) {
      throw new SQLException(
          "It must give the columns subject, value, and day or visit, and gives "
              + Found.list(columns));
    }
    database.execute(GIVEN.formatted(Sql.literal(subject.name())));
    List<String> twice =
        database.texts(
            "select coalesce(day::text, visit) from given group by day, visit, muscle, side, detail having count(*) > 1 order by 1 limit 1");
    if (!twice.isEmpty()) {
      throw new SQLException(
          "It gives several values for "
              + twice.get(0)
              + ". Group by that, or tell them apart by muscle, side or detail");
    }
    database.execute(
        KEEP.formatted(
            Sql.literal(subject.study()),
            Sql.literal(name),
            unit == null ? "null" : Sql.literal(unit),
            Sql.list(columns)));
  }
}
