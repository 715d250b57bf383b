package io.myolake.dashboard.internal.page;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.sql.Digests;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/**
 * Wear and quality up to the last commit. Outcomes have summed up most of it, so only the files of
 * quality that have come since are read.
 */
final class WearSummary {
  private static final PageQueries SQL = new PageQueries("wear");
  private static final Digests.Digest STREAMS = SQL.digest("streams", LakeTable.STREAMS);
  private static final Digests.Digest MINUTES = SQL.digest("minutes", LakeTable.QUALITY);
  private static final Digests.Digest[] STORED = {
    SQL.digest("wear_parts", LakeTable.WEAR_PARTS), SQL.digest("main_outcomes", LakeTable.OUTCOMES)
  };

  private WearSummary() {}

  /** Takes in new files, of all studies. */
  static void update(SummaryReader reading) throws IOException, SQLException {
    reading.update(null, STORED);
    Expression unsummed = Expressions.alwaysFalse();
    Expression subjects = Expressions.alwaysFalse();
    // Until the sums are whole, nothing seems to have been summed up.
    if (reading.pending() == 0) {
      for (Map<String, @Nullable Object> row : reading.rows(SQL.get("unsummed"))) {
        long day = ((Number) requireNonNull(row.get("day"))).longValue();
        Expression own = Expressions.in("subject", (List<?>) requireNonNull(row.get("subjects")));
        subjects = Expressions.or(subjects, own);
        unsummed =
            Expressions.or(
                unsummed,
                Expressions.and(
                    own,
                    Expressions.greaterThanOrEqual("start_time", TimeUnit.DAYS.toMicros(day))));
      }
    }
    reading.updateSome(STREAMS, subjects);
    reading.updateSome(MINUTES, unsummed);
  }

  /** The same, and makes the views wear and days for the request's study. */
  static void open(SummaryReader reading, PageRequest ask) throws IOException, SQLException {
    update(reading);
    reading.rows(ask.bind(SQL.get("tables")));
  }
}
