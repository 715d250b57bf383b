package io.myolake.cli.internal;

import io.myolake.lakehouse.sql.Query;
import io.myolake.runtime.StudyHome;
import java.io.IOException;
import java.sql.SQLException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that narrows a list or a query to one study. */
public final class StudyFlag {
  @Option(names = "--study", paramLabel = "NAME", description = "Only this study. Default: all.")
  public @Nullable String name;

  /** Tests the name of a study. It fails if the home has none of the one that is given. */
  public Predicate<String> filter(StudyHome home) throws IOException {
    if (name != null) {
      home.studies().require(name);
    }
    return study -> name == null || name.equals(study);
  }

  /** Runs a query over that study's rows. */
  public void query(StudyHome home, String sql, Query.Sink sink) throws IOException, SQLException {
    home.sql(sql).inStudy(name).writeTo(sink);
  }
}
