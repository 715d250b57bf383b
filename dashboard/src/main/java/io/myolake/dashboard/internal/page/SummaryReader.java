package io.myolake.dashboard.internal.page;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.lakehouse.sql.Digests;
import io.myolake.lakehouse.sql.Sql;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One page's look at the summaries of the tables. */
public final class SummaryReader {
  private static final PageQueries SQL = PageQueries.SHARED;

  static final Digests.Digest RECORDINGS = SQL.digest("recordings", LakeTable.RECORDINGS);
  static final Digests.Digest STREAMS = SQL.digest("streams", LakeTable.STREAMS);
  static final Digests.Digest WEAR = SQL.digest("wear", LakeTable.QUALITY);
  static final Digests.Digest MODELS = SQL.digest("models", LakeTable.MODELS);
  static final Digests.Digest EVALUATIONS = SQL.digest("evaluations", LakeTable.EVALUATIONS);

  private final Lake lake;
  private final Digests digests;
  private final long deadline;
  private int pending;

  /** After so long it takes in only a few more files, and the page asks again for the rest. */
  public SummaryReader(Lake lake, Digests digests, Duration patience) {
    this.lake = lake;
    this.digests = digests;
    deadline = System.nanoTime() + patience.toNanos();
  }

  /** Brings summaries up to date, for one subject or for all. */
  void update(@Nullable Subject subject, Digests.Digest... wanted)
      throws IOException, SQLException {
    for (Digests.Digest digest : wanted) {
      int left = digests.update(lake, digest, subject, deadline);
      pending += left;
      if (digest.equals(RECORDINGS)) {
        takePlans(left == 0);
      }
    }
  }

  /**
   * The same for all subjects, unless the home is an earlier Myolake's and still lacks the table.
   */
  boolean updateIfPresent(Digests.Digest digest) throws IOException, SQLException {
    if (lake.has(digest.table())) {
      update(null, digest);
    }
    return lake.has(digest.table());
  }

  /**
   * Days are cut by zone as files are summed up, so that is done again when the zones change, or
   * were not all known.
   */
  private void takePlans(boolean allRecordings) throws IOException, SQLException {
    if (allRecordings) {
      digests.forgetIfChanged("recordings", "all");
    }
    if (digests.forgetIfChanged("members", StudyPlan.version(lake))) {
      List<String> rows = new ArrayList<>();
      List<String> visits = new ArrayList<>();
      for (StudyPlan plan : StudyPlan.all(lake).byStudy().values()) {
        rows.add(values(plan.study(), null, plan.zone(), false, plan.wearHours(), null));
        plan.visits().forEach((name, visit) -> visits.add(values(plan.study(), name, visit.day())));
        plan.subjects()
            .forEach(
                (name, member) ->
                    rows.add(
                        values(
                            plan.study(),
                            name,
                            member.zone(),
                            member.finished(),
                            member.wearHours(),
                            member.group())));
      }
      rows(
          "create or replace table members (study text, subject text, time_zone text, finished boolean, wear_hours double, group_name text); create or replace table planned (study text, visit text, day integer);"
              + (visits.isEmpty()
                  ? ""
                  : "insert into planned values " + String.join(", ", visits) + ";")
              + (rows.isEmpty() ? "" : "insert into members values " + String.join(", ", rows)));
    }
  }

  private static String values(@Nullable Object... cells) {
    return Arrays.stream(cells)
        .map(cell -> cell == null ? "null" : Sql.literal(cell.toString()))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** How many files have not been read yet. */
  int pending() {
    return pending;
  }

  List<Map<String, @Nullable Object>> rows(String sql) throws IOException, SQLException {
    RowCollector result = new RowCollector();
    digests.stream(sql, result);
    return result.rows;
  }

  /** The results of some queries by their names, with {@code pending}. */
  Map<String, Object> page(PageRequest ask, PageQueries queries, String... names)
      throws IOException, SQLException {
    Map<String, Object> page = new LinkedHashMap<>();
    for (String name : names) {
      page.put(name, rows(ask.bind(queries.get(name))));
    }
    page.put("pending", pending);
    return page;
  }

  /** All studies, that with the latest recording first. */
  List<String> studies() throws IOException, SQLException {
    update(null, RECORDINGS);
    return rows("select study from recordings group by 1 order by max(start_time) desc, 1").stream()
        .map(row -> String.valueOf(row.get("study")))
        .toList();
  }

  /** The request with the study that it names, or else the latest. */
  PageRequest withStudy(PageRequest ask, List<String> studies) {
    if (studies.isEmpty()) {
      throw RefusedRequestException.noData();
    }
    String study = ask.optional("study").orElse(studies.get(0));
    if (pending == 0 && !studies.contains(study)) {
      throw RefusedRequestException.unknown("the study \"" + study + "\"");
    }
    return ask.with("study", study);
  }
}
