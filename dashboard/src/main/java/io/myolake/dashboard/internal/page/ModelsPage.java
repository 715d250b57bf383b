package io.myolake.dashboard.internal.page;

import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.sql.Digests;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/** A study's datasets and models. */
public final class ModelsPage {
  private static final PageQueries SQL = new PageQueries("models");
  private static final Digests.Digest[] OWN = {
    SQL.digest("cards", LakeTable.DATASETS),
    SQL.digest("sides", LakeTable.DATASET_WINDOWS),
    SQL.digest("promotions", LakeTable.PROMOTIONS),
    SummaryReader.MODELS,
    SummaryReader.EVALUATIONS
  };

  private ModelsPage() {}

  public static Map<String, Object> of(SummaryReader reading, PageRequest asked)
      throws IOException, SQLException {
    List<String> studies = reading.studies(asked);
    PageRequest ask = reading.withStudy(asked, studies);
    reading.update(null, OWN);
    Map<String, Object> page = reading.page(ask, SQL, "datasets", "versions");
    page.putAll(Map.of("studies", studies, "study", ask.text("study")));
    if (ask.optional("model").isPresent()) {
      page.putAll(reading.page(ask, SQL, "model", "folds"));
    }
    return page;
  }
}
