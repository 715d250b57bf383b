package io.myolake.cli;

import io.myolake.cli.ingest.Brokers;
import io.myolake.cli.ingest.Home;
import io.myolake.cli.ingest.Tables;
import io.myolake.cli.output.ResultFormat;
import io.myolake.dashboard.Verification;
import io.myolake.infra.Broker;
import io.myolake.lakehouse.sql.Query;
import io.myolake.settings.Property;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "verify",
    description =
        "Check that the tables hold all that agents have sent, once, and name every hole.",
    footer =
        "%nIt exits with 1 if anything is missing, doubled or lost. Frames that wait or came late are only shown."
            + "%n%nExample:%n  myolake verify --home /data/study")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class VerifyCommand implements Callable<Integer> {
  @ParentCommand Myolake myolake;

  @Option(names = "--study", paramLabel = "NAME", description = "Only this study.")
  String study = "";

  @Option(names = "--subject", paramLabel = "NAME", description = "Only this subject.")
  String subject = "";

  @Option(
      names = "--format",
      paramLabel = "table|csv|jsonl",
      description = "Of the findings. Default: table.")
  ResultFormat format = ResultFormat.TABLE;

  @Override
  public Integer call() throws IOException, SQLException {
    Home home = myolake.home();
    Tables.read(home).close();
    List<Verification.Finding> findings = new ArrayList<>();
    Verification.Result result;
    try (Broker broker = Brokers.exists(home) ? Brokers.reach(home, myolake.console()) : null;
        Tables tables = myolake.change()) {
      result =
          Verification.run(
              tables.lake(),
              broker == null ? null : broker.clientSettings(),
              home.settings().whole(Property.KAFKA_GENERATION),
              study,
              subject,
              findings::add);
    }
    if (format != ResultFormat.TABLE || !findings.isEmpty()) {
      Query.Sink table = format.to(myolake.out());
      table.columns(List.of("kind", "study", "subject", "session", "recording", "detail"));
      for (Verification.Finding each : findings) {
        table.row(
            Arrays.asList(
                each.kind().toString(),
                each.study(),
                each.subject(),
                each.session(),
                each.recording(),
                each.detail()));
      }
      table.end();
    }
    String summary =
        "Checked "
            + Summary.count(result.frames(), "frame")
            + " of "
            + Summary.count(result.recordings(), "recording")
            + " against "
            + Summary.count(result.reports(), "report")
            + " of agents: "
            + (result.faults() == 0
                ? "nothing is missing or doubled"
                : Summary.count(result.faults(), "fault"));
    if (format == ResultFormat.TABLE) {
      myolake.print(summary);
    } else {
      myolake.console().say(summary);
    }
    return result.faults() == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
