package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.RunSummary;
import io.myolake.cli.internal.StudyFlag;
import io.myolake.cli.internal.TableFormat;
import io.myolake.runtime.Studies;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "study",
    description =
        "Load a study's groups, time zones and plan of visits, and compare the visits with the plan.",
    footer = {"%nExamples:", "  myolake study load study.yaml", "  myolake study visits"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class StudyCommand {
  @ParentCommand RootCommand myolake;

  @Command(
      name = "load",
      description = "Store a study file, in place of the study's last.",
      footer = "%nExample:%n  myolake study load study.yaml")
  void load(
      @Parameters(
              paramLabel = "FILE",
              description =
                  "YAML with the keys study, time_zone, wear_hours, visits, subjects, recipes and outcomes.")
          Path file,
      @Option(
              names = "--study",
              paramLabel = "NAME",
              description = "Default: the one that the file names, else default.")
          @Nullable String study)
      throws IOException {
    Studies.Loaded loaded = myolake.home().studies().load(file, study);
    myolake.print(
        "Loaded study \""
            + loaded.study()
            + "\" with "
            + RunSummary.count(loaded.subjects(), "subject")
            + " and "
            + RunSummary.count(loaded.visits(), "visit"));
    for (Map.Entry<String, String> recipe : loaded.recipes().entrySet()) {
      myolake.print("The recipe \"" + recipe.getKey() + "\" has the id " + recipe.getValue());
    }
  }

  @Command(
      name = "visits",
      description = "Show each subject's planned and recorded visits.",
      footer = "%nExample:%n  myolake study visits --format csv")
  void visits(@Mixin StudyFlag study, @Mixin TableFormat format) throws IOException, SQLException {
    study.query(myolake.home(), "from study_visits", format.to(myolake.out()));
  }
}
