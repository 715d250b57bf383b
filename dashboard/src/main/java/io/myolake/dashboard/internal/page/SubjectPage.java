package io.myolake.dashboard.internal.page;

import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.sql.Digests;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Map;

/** One subject over the weeks. */
public final class SubjectPage {
  private static final PageQueries SQL = new PageQueries("subject");
  private static final Digests.Digest STREAMS = SQL.digest("own_streams", LakeTable.STREAMS);
  private static final Digests.Digest[] OWN = {
    STREAMS,
    SQL.digest("transforms", LakeTable.CORRECTIONS),
    SQL.digest("answers", LakeTable.PREDICTIONS),
    SQL.digest("holds", LakeTable.CONTRACTIONS),
    SQL.digest("walks", LakeTable.BOUTS)
  };

  private SubjectPage() {}

  public static Map<String, Object> of(SummaryReader reading, PageRequest ask, Instant now)
      throws IOException, SQLException {
    reading.updateBasics();
    if (reading.pending() == 0 && reading.rows(ask.bind(SQL.get("known"))).isEmpty()) {
      throw RefusedRequestException.unknown(ask.subject());
    }
    reading.update(null, SummaryReader.MODELS, SummaryReader.EVALUATIONS);
    reading.update(ask.subject(), OWN);
    Map<String, Object> page = StudyPage.ofSubject(reading, ask, now);
    page.putAll(
        reading.page(
            ask,
            SQL,
            "recordings",
            "kinds",
            "corrections",
            "folds",
            "predictions",
            "fatigue",
            "gait"));
    return page;
  }

  /** The mean of one feature in each session, plain and corrected. */
  public static Map<String, Object> features(SummaryReader reading, PageRequest ask)
      throws IOException, SQLException {
    reading.updateBasics();
    reading.update(ask.subject(), STREAMS);
    String feature = ask.text("feature");
    // Only a name that the tables have may become part of a statement.
    if (!feature.matches("\\w+") || reading.rows(ask.bind(SQL.get("has"))).isEmpty()) {
      throw RefusedRequestException.unknown("the feature \"" + feature + "\" of " + ask.subject());
    }
    Digests.Digest sums =
        new Digests.Digest(
            "sums_" + feature, LakeTable.FEATURES, SQL.get("sums").formatted(feature));
    reading.update(ask.subject(), sums);

    return Map.of(
        "labels", reading.rows(ask.bind(SQL.get("labels").formatted(sums.name()))),
        "means",
            reading.rows(
                ask.bind(
                    SQL.get("means")
                        .formatted(
                            sums.name(),
                            ask.optional("label").isPresent() ? "label = $label" : "true"))),
        "pending", reading.pending());
  }
}
