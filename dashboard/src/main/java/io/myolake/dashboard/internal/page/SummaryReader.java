package io.myolake.dashboard.internal.page;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.sql.Digests;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.expressions.Expression;
import org.jspecify.annotations.Nullable;

/** One page's look at the summaries of the tables. */
public final class SummaryReader {
  private static final PageQueries SQL = new PageQueries("digests");

  private static final Digests.Digest RECORDINGS = SQL.digest("recordings", LakeTable.RECORDINGS);

  private static final Digests.Digest STUDIES = SQL.digest("studies", LakeTable.STUDIES);
  private static final Digests.Digest MEMBERS =
      SQL.digest("study_subjects", LakeTable.STUDY_SUBJECTS);
  static final Digests.Digest AMENDMENTS = SQL.digest("amendments", LakeTable.AMENDMENTS);
  private static final String VIEWS =
      Resources.read("/io/myolake/lakehouse/sql/study.sql")
          + Resources.read("/io/myolake/lakehouse/sql/wear.sql")
          + SQL.get("views");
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
      pending += digests.update(lake, digest, subject, deadline);
    }
  }

  /** Brings one up to date for the files that may have some rows. */
  void updateSome(Digests.Digest digest, Expression rows) throws IOException, SQLException {
    pending += digests.updateSome(lake, digest, rows, deadline);
  }

  /** The recordings and the study files, with the views of them. Each page begins with it. */
  void updateBasics() throws IOException, SQLException {
    update(null, RECORDINGS, STUDIES, MEMBERS);
    digests.prepare(VIEWS);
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

  /** The studies that a request may see, that with the latest recording first. */
  List<String> studies(PageRequest ask) throws IOException, SQLException {
    updateBasics();
    return rows("select study from recordings group by 1 order by max(start_time) desc, 1").stream()
        .map(row -> String.valueOf(row.get("study")))
        .filter(ask::maySee)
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
