package io.myolake.runtime;

import io.myolake.lakehouse.dataset.internal.KeyedNames;
import io.myolake.lakehouse.dataset.internal.PartialOutput;
import io.myolake.lakehouse.internal.outcome.OutcomeExport;
import io.myolake.runtime.internal.home.CsvSink;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * Writes outcomes with their subjects' groups and facts, and a data dictionary. Unless told
 * otherwise, it writes all, as CSV with a row for each value.
 */
public final class OutcomeExportAction {
  private final HomeFolder home;
  private final ProgressListener listener;
  private @Nullable String study;
  private @Nullable String period;
  private boolean validOnly;
  private boolean wide;
  private boolean parquet;
  private @Nullable KeyedNames names;

  OutcomeExportAction(HomeFolder home, ProgressListener listener) {
    this.home = home;
    this.listener = listener;
  }

  /** Only this study's, and only those of one kind of period. Null stands for all. */
  public OutcomeExportAction of(@Nullable String studyName, StudyOutcomes.@Nullable Period kind) {
    study = studyName;
    period = kind == null ? null : kind.toString();
    return this;
  }

  /** Only those of valid periods. */
  public OutcomeExportAction validOnly() {
    validOnly = true;
    return this;
  }

  /** With a row for each period, and a column for each outcome. */
  public OutcomeExportAction wide() {
    wide = true;
    return this;
  }

  /** As Parquet. */
  public OutcomeExportAction parquet() {
    parquet = true;
    return this;
  }

  /**
   * With the names and dates that a dataset's export has under the same {@link Datasets#secretKey}.
   */
  public OutcomeExportAction deidentified(byte[] key) {
    names = new KeyedNames(key);
    return this;
  }

  /** Into a folder that is new or empty. */
  public void writeTo(Path folder) throws IOException, SQLException {
    PartialOutput.requireFree(folder);
    try (OpenLake tables = StudyOutcomes.current(home, study, listener)) {
      new OutcomeExport(
              tables.lake(),
              new OutcomeExport.Options(study, period, validOnly, wide, parquet, names),
              CsvSink::new,
              listener::warn)
          .write(folder);
    }
  }
}
