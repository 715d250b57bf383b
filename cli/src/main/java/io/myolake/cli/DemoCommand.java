package io.myolake.cli;

import io.myolake.agent.simulator.Wristband;
import io.myolake.cli.ingest.Ingest;
import io.myolake.cli.ingest.Intake;
import io.myolake.cli.output.Console;
import io.myolake.cli.output.ResultFormat;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.sql.Query;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "demo",
    description = "Simulate a small study, run it through the pipeline, and show what came out.",
    footer = {
      "%nIts rows belong to the study \"demo\".",
      "%nExample:",
      "  myolake demo --home demo-home"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DemoCommand implements Callable<Integer> {
  private static final int SUBJECTS = 3;
  private static final int DAYS = 2;
  private static final Duration LENGTH = Duration.ofSeconds(30);
  private static final Instant FIRST_DAY = Instant.parse("2026-01-05T09:00:00Z");
  private static final String GESTURES =
      """
      select label as gesture, count(*) as windows, round(avg(list_avg(mdf))) as median_hz,
        %s
      from features where study = 'demo' and subject = 'p1' and flags = [] group by all order by all
      """;

  @ParentCommand Myolake myolake;

  @Override
  public Integer call() throws IOException, SQLException {
    List<Wristband> bands = new ArrayList<>();
    for (int subject = 1; subject <= SUBJECTS; subject++) {
      for (int day = 1; day <= DAYS; day++) {
        RecordingId id = new RecordingId("demo", "p" + subject, "day" + day, "gestures");
        bands.add(
            new Wristband(
                Recording.of(id, FIRST_DAY.plus(Duration.ofDays(day - 1))), LENGTH, subject));
      }
    }
    Console console = myolake.console();
    console.say(
        "Simulating "
            + SUBJECTS
            + " subjects on "
            + DAYS
            + " days, through Kafka and Flink into Iceberg...");
    Intake intake = new Intake(console, Recipe.defaults());
    intake.survey(bands);
    Ingest.Outcome outcome =
        Ingest.run(myolake.home(), Recipe.defaults(), intake.surveys(), console);
    Summary.counts(myolake, outcome, outcome.failed());

    myolake
        .out()
        .write(
            "\nEach gesture of subject p1 has its own pattern round the wrist (RMS in µV, simulated):\n\n");
    String channels =
        IntStream.rangeClosed(1, 8)
            .mapToObj(c -> "round(1000 * avg(rms[" + c + "])) as ch" + c)
            .collect(Collectors.joining(", "));
    try (Lake lake = Lake.open(myolake.home().lake())) {
      Query.run(lake, GESTURES.formatted(channels), ResultFormat.TABLE.to(myolake.out()));
    }
    Summary.next(myolake, "select subject, session, start_time, label, mav from features limit 10");
    return outcome.failed() == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
