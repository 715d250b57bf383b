package io.myolake.cli;

import io.myolake.cli.ingest.Brokers;
import io.myolake.cli.ingest.Home;
import io.myolake.cli.ingest.HomeDamage;
import io.myolake.cli.ingest.Tables;
import io.myolake.cli.output.ResultFormat;
import io.myolake.dashboard.Verification;
import io.myolake.infra.Broker;
import io.myolake.infra.internal.StateCheck;
import io.myolake.lakehouse.internal.damage.DamageSearch;
import io.myolake.lakehouse.internal.storage.CatalogRepair;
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
        "Check that the tables hold all that agents have sent, once, and name every hole and damaged file.",
    footer =
        "%nIt exits with 1 if anything is damaged, missing, doubled or lost. Frames that wait or came late are only shown."
            + "%n%nExample:%n  myolake verify --deep --home /data/study")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class VerifyCommand implements Callable<Integer> {
  @ParentCommand Myolake myolake;

  @Option(names = "--study", paramLabel = "NAME", description = "Only this study.")
  String study = "";

  @Option(names = "--subject", paramLabel = "NAME", description = "Only this subject.")
  String subject = "";

  @Option(
      names = "--deep",
      description = "Read every stored byte, and check it against its checksum.")
  boolean deep;

  @Option(
      names = "--format",
      paramLabel = "table|csv|jsonl",
      description = "Of the findings. Default: table.")
  ResultFormat format = ResultFormat.TABLE;

  @Override
  public Integer call() throws IOException, SQLException {
    Home home = myolake.home();
    CatalogRepair.checkPages(home.lake());
    try (Tables tables = Tables.read(home)) {
      if (deep) {
        // It notes what it finds, for all that follows.
        myolake.console().progress("Reading", 0, 1);
        DamageSearch.of(
            tables.lake(),
            DamageSearch.Depth.DEEP,
            each ->
                (study.isEmpty() || each.study().equals(study))
                    && (subject.isEmpty() || each.name().equals(subject)));
        myolake.console().endProgress();
      }
    }
    List<Verification.Finding> findings = new ArrayList<>();
    HomeDamage.ofState(home, deep ? StateCheck.Depth.DEEP : StateCheck.Depth.QUICK)
        .forEach(
            file ->
                findings.add(
                    new Verification.Finding(
                        Verification.Kind.DAMAGED,
                        "",
                        null,
                        null,
                        null,
                        file + ". " + HomeDamage.STATE_REMEDY)));
    int ofState = findings.size();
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
    long faults = ofState + result.faults();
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
            + (faults == 0
                ? "nothing is missing or doubled" + (deep ? ", and no byte is damaged" : "")
                : Summary.count(faults, "fault"));
    if (format == ResultFormat.TABLE) {
      myolake.print(summary);
    } else {
      myolake.console().say(summary);
    }
    return faults == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
