package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.schemas.internal.InputName;

/**
 * Finds the windows on whose corrected values no score may rest, since correction had their labels.
 */
final class SeenLabels {
  private SeenLabels() {}

  /**
   * A query of the keys of those among a relation of windows. A session that correction has left as
   * it was, as it does a reference, has none.
   */
  static String among(String windows, String features, Selection selection) {
    String feature =
        selection.features().stream()
            .filter(name -> InputName.of(name).isOwn())
            .findFirst()
            .orElse(selection.features().get(0));
    String seen =
        "f.label is not null and f.label_seen is not false and bool_or(f.%s is distinct from f.%s) over (partition by subject, session) as seen"
            .formatted(Sql.identifier(feature), Sql.identifier(feature + Lake.CORRECTED));
    return "select %1$s from (%2$s) where seen"
        .formatted(
            Dataset.KEYS, Dataset.join(Dataset.KEYS + ", " + seen, windows, features, selection));
  }

  /**
   * A condition for those windows of the table chosen that were a calibration: their labels were
   * seen, and those of others that meet a condition in their session were not.
   */
  static String calibration(String condition) {
    return "(seen and %1$s and (subject, session) in (select (subject, session) from chosen where %1$s and not seen))"
        .formatted(condition);
  }
}
