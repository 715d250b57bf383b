package io.myolake.dashboard;

import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.sql.Digests;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/** A study's datasets and models. */
final class ModelsPage {
  private static final Queries SQL = new Queries("models");
  private static final Digests.Digest[] OWN = {
    SQL.digest("cards", LakeTable.DATASETS),
    SQL.digest("sides", LakeTable.DATASET_WINDOWS),
    SQL.digest("promotions", LakeTable.PROMOTIONS),
    Reading.MODELS,
    Reading.EVALUATIONS
  };

  private ModelsPage() {}

  static Map<String, Object> of(Reading reading, Ask asked) throws IOException, SQLException {
    List<String> studies = reading.studies();
    Ask ask = reading.withStudy(asked, studies);
    reading.update(null, OWN);
    Map<String, Object> page = reading.page(ask, SQL, "datasets", "versions");
    page.putAll(Map.of("studies", studies, "study", ask.text("study")));
    if (ask.optional("model").isPresent()) {
      page.putAll(reading.page(ask, SQL, "model", "folds"));
    }
    return page;
  }
}
