package io.myolake.dashboard.internal.page;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.outcome.RepeatedValues;
import io.myolake.lakehouse.sql.Digests;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The outcomes on the Subject page. */
public final class OutcomePage {
  private static final PageQueries SQL = new PageQueries("outcomes");
  private static final Digests.Digest OUTCOMES = SQL.digest("outcomes", LakeTable.OUTCOMES);

  /** Fewer subjects give too rough a smallest detectable change to be drawn. */
  private static final int FEWEST = 5;

  private OutcomePage() {}

  /** One outcome of one subject, with the smallest detectable change of each of its series. */
  public static Map<String, Object> of(SummaryReader reading, PageRequest asked)
      throws IOException, SQLException {
    reading.updateBasics();
    reading.update(null, OUTCOMES);
    PageRequest ask = asked.with("outcome", asked.optional("outcome").orElse("wear_minutes"));
    Map<String, RepeatedValues> repeats = new TreeMap<>();
    for (Map<String, @Nullable Object> row : reading.rows(ask.bind(SQL.get("repeats")))) {
      repeats
          .computeIfAbsent(String.valueOf(row.get("series")), key -> new RepeatedValues())
          .add(
              String.valueOf(row.get("subject")),
              String.valueOf(row.get("occasion")),
              ((Number) requireNonNull(row.get("value"))).doubleValue());
    }
    Map<String, Object> page = reading.page(ask, SQL, "names", "values");
    page.put(
        "changes",
        repeats.entrySet().stream()
            .filter(each -> each.getValue().wholeSubjects() >= FEWEST)
            .map(
                each ->
                    Map.of(
                        "series",
                        each.getKey(),
                        "change",
                        each.getValue().result().mdc95(),
                        "subjects",
                        each.getValue().wholeSubjects()))
            .toList());
    return page;
  }
}
