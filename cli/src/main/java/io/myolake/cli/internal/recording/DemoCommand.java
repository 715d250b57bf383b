package io.myolake.cli.internal.recording;

import io.myolake.agent.simulator.Wristband;
import io.myolake.cli.demo.DemoStudy;
import io.myolake.cli.demo.Scores;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.RunSummary;
import io.myolake.cli.output.Console;
import io.myolake.runtime.Inspection;
import io.myolake.runtime.RunResult;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.io.Writer;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = "Simulate a small study, run it through the pipeline, and show what came out.",
    footer = {
      "%nIts rows belong to the study \"demo\".",
      "%nExample:",
      "  myolake demo --home demo-home"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DemoCommand implements Callable<Integer> {
  private static final int MOST_SUBJECTS = 100;

  /** With the arm level: other postures twist the muscles under the band. */
  private static final String ROTATIONS =
      """
      select subject, arg_max(rotation_degrees, first_sample) from corrections
      where study = '%s' and session = 'day3' and abs(elevation) < 20 group by all
      """;

  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  @Option(
      names = "--subjects",
      paramLabel = "N",
      description = "How many subjects to simulate. Default: 2.")
  int subjects = 2;

  @Override
  public Integer call() throws IOException, SQLException {
    if (subjects < 1 || subjects > MOST_SUBJECTS) {
      throw new ParameterException(
          spec.commandLine(),
          "Invalid --subjects " + subjects + ": must be from 1 to " + MOST_SUBJECTS);
    }
    List<Wristband> bands = DemoStudy.of(subjects);
    Console console = myolake.console();
    console.say("Simulating three days of each subject, through Kafka and Flink into Iceberg...");
    Inspection inputs = new Inspection(console, Recipe.defaults());
    inputs.survey(bands);
    RunResult outcome = myolake.home().run(inputs);
    RunSummary.counts(myolake, outcome, 0);
    if (outcome.failed() > 0) {
      return ExitCode.SOFTWARE;
    }
    showScores(Scores.of(myolake.home(), bands));
    showRotations(bands);
    RunSummary.next(
        myolake,
        "select subject, session, method, reason, count(*) from current_corrections group by all order by all");
    myolake.out().write("To see the study in a browser:\n  " + myolake.command("dashboard") + "\n");
    return ExitCode.OK;
  }

  private void showScores(List<Scores.Score> scores) throws IOException {
    Writer out = myolake.out();
    out.write(
        "\nGestures recognised by a model trained on day 1 with the arm level (simulated).\n");
    out.write(
        "Later days have no labels, and their first "
            + Scores.UNSCORED.toSeconds()
            + " s are not scored.\n\n");
    out.write("Day   Band                 Arm                 Plain  Corrected\n");
    for (Scores.Score score : scores) {
      out.write(
          String.format(
              Locale.ROOT,
              "%-5s %-20s %-17s %5.1f %%    %5.1f %%\n",
              score.session(),
              score.session().equals("day2") ? "as on day 1" : "turned, drifting",
              score.level() ? "level" : "hanging or raised",
              score.plain(),
              score.corrected()));
    }
  }

  private void showRotations(List<Wristband> bands) throws IOException, SQLException {
    Map<String, String> found = new HashMap<>();
    myolake
        .home()
        .query(
            ROTATIONS.formatted(DemoStudy.NAME),
            row ->
                found.put(
                    String.valueOf(row.get(0)),
                    row.get(1) instanceof Number degrees
                        ? Math.round(degrees.doubleValue()) + " degrees"
                        : "none"));
    myolake.out().write("\n");
    for (Wristband band : bands) {
      RecordingId id = band.recording().id();
      if (id.session().equals("day3")) {
        myolake
            .out()
            .write(
                "Band of "
                    + id.subject()
                    + " on day 3: turned by "
                    + Math.round(band.donning().rotation())
                    + " degrees; found "
                    + found.get(id.subject())
                    + "\n");
      }
    }
  }
}
