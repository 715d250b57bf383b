package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.StudyFlag;
import io.myolake.cli.internal.TableFormat;
import io.myolake.runtime.OutcomeExportAction;
import io.myolake.runtime.StudyOutcomes;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "outcomes",
    description = "Export the numbers of each day and visit, and see why some are absent.",
    footer = {
      "%nThey are in the table outcomes.",
      "%nExamples:",
      "  myolake outcomes export --out results/ --shape wide --period visit",
      "  myolake outcomes missing"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class OutcomesCommand {
  @ParentCommand RootCommand myolake;

  enum FileKind {
    CSV,
    PARQUET
  }

  enum Shape {
    LONG,
    WIDE
  }

  @Command(
      name = "export",
      description = "Write outcomes with groups, facts and a data dictionary.",
      footer = "%nExample:%n  myolake outcomes export --out results/")
  void export(
      @Option(
              names = "--out",
              paramLabel = "DIR",
              required = true,
              description = "A folder that is new or empty.")
          Path folder,
      @Option(
              names = "--format",
              paramLabel = "csv|parquet",
              defaultValue = "csv",
              description = "Default: csv.")
          FileKind format,
      @Option(
              names = "--shape",
              paramLabel = "long|wide",
              defaultValue = "long",
              description = "A row for each value, or for each period. Default: long.")
          Shape shape,
      @Option(names = "--period", paramLabel = "day|visit", description = "Default: both.")
          StudyOutcomes.@Nullable Period period,
      @Option(names = "--valid", description = "Only valid days and visits.") boolean valid,
      @Mixin StudyFlag study,
      @Option(
              names = "--deidentify",
              paramLabel = "KEYFILE",
              description =
                  "Give the names and dates that dataset export gives with the same secret file, and leave out facts that are text.")
          @Nullable Path keyFile)
      throws IOException, SQLException {
    myolake.home().checkTables();
    OutcomeExportAction action = myolake.home().outcomes().export().of(study.name, period);
    if (valid) {
      action.validOnly();
    }
    if (shape == Shape.WIDE) {
      action.wide();
    }
    if (format == FileKind.PARQUET) {
      action.parquet();
    }
    if (keyFile != null) {
      action.deidentified(myolake.home().datasets().secretKey(keyFile));
    }
    action.writeTo(folder);
    myolake.print("Wrote " + folder);
  }

  @Command(
      name = "missing",
      description = "Count the days and visits that lack outcomes, by reason.",
      footer = "%nThe table missing_outcomes has each.%n%nExample:%n  myolake outcomes missing")
  void missing(@Mixin StudyFlag study, @Mixin TableFormat format) throws IOException, SQLException {
    myolake.home().outcomes().refresh();
    study.query(
        myolake.home(),
        """
        select reason, count(distinct (study, subject)) as subjects, count(distinct (study, subject, day)) filter (day is not null) as days,
          count(distinct (study, subject, visit)) filter (visit is not null) as visits, string_agg(distinct outcome, ' ' order by outcome) as outcomes
        from missing_outcomes group by reason order by outcomes""",
        format.to(myolake.out()));
  }

  @Command(
      name = "refresh",
      description = "Bring outcomes up to date now. Other commands and up do that by themselves.",
      footer = "%nExample:%n  myolake outcomes refresh")
  void refresh(
      @Option(names = "--all", description = "Make all again, as after damage to their tables.")
          boolean all)
      throws IOException, SQLException {
    if (all) {
      myolake.home().outcomes().rebuild();
    } else {
      myolake.home().outcomes().refresh();
    }
    myolake.print("The outcomes are up to date");
  }
}
