package io.myolake.cli.internal.upkeep;

import io.myolake.cli.internal.MendingReport;
import io.myolake.cli.internal.RecordingFlags;
import io.myolake.cli.internal.ReportFormat;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.StudyFlag;
import io.myolake.cli.internal.TableFormat;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.runtime.Mending;
import io.myolake.runtime.RecordingSelection;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "recording",
    description = "List stored recordings, and fix mistakes in them.",
    footer = {
      "%nWithout --yes a change shows what it would do, and exits with 2. Each is noted in the table amendments.",
      "%nExamples:",
      "  myolake recording set --subject p01 --session day3 subject=p02 --yes",
      "  myolake recording exclude --subject p01 --session day4 --reason 'band loose' --yes"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class RecordingCommand {
  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  /** The flags that all changes have. */
  static final class Choice {
    @Mixin RecordingFlags recordings = new RecordingFlags();

    @Option(names = "--reason", paramLabel = "TEXT", description = "Why, for the table amendments.")
    @Nullable String reason;

    @Option(names = "--yes", description = "Do it.")
    boolean yes;

    @Mixin ReportFormat format = new ReportFormat();
  }

  @Command(
      name = "list",
      description = "List the recordings.",
      footer = "%nExample:%n  myolake recording list --subject p01")
  void list(
      @Mixin StudyFlag study,
      @Option(names = "--subject", paramLabel = "NAME", description = "Only this subject's.")
          @Nullable String subject,
      @Mixin TableFormat format)
      throws IOException, SQLException {
    study.query(
        myolake.home(),
        """
        select study, subject, session, recording, coalesce(r.visit, s.visit) as visit, if(start_known, r.start_time, null) as start_time, ended is not null as ended, excluded
        from recordings r left join study_sessions s using (study, subject, session)
        left join (select study, subject, session, recording, true as ended from totals
          union select study, subject, session, recording, true from late_frames where last) using (study, subject, session, recording)
        where %s order by study, subject, arrival
        """
            .formatted(subject == null ? "true" : "subject = " + Sql.literal(subject)),
        format.to(myolake.out()));
  }

  @Command(
      name = "remove",
      description = "Delete recordings. They can then be run again.",
      footer = "%nExample:%n  myolake recording remove --subject p01 --recording test.csv --yes")
  int remove(@Mixin Choice choice) throws IOException {
    return mend("remove", choice, RecordingSelection::remove);
  }

  @Command(
      name = "exclude",
      description = "Keep recordings, but out of the current_ views, new datasets and correction.",
      footer =
          "%nExample:%n  myolake recording exclude --subject p01 --session day4 --reason 'band loose' --yes")
  int exclude(
      @Mixin Choice choice,
      @Parameters(paramLabel = "reason=TEXT", hidden = true) @Nullable Map<String, String> words)
      throws IOException {
    if (words != null && !words.keySet().equals(Set.of("reason"))) {
      throw new ParameterException(
          spec.commandLine(),
          "Invalid " + Found.list(words.keySet()) + ": exclude changes no fact");
    }
    choice.reason = words == null ? choice.reason : words.get("reason");
    if (choice.reason == null) {
      myolake.console().warn("No --reason is given, so nobody will know why");
    }
    return mend(
        "exclude",
        choice,
        chosen -> chosen.exclude(Objects.toString(choice.reason, "no reason was given")));
  }

  @Command(
      name = "include",
      description = "Undo exclude.",
      footer = "%nExample:%n  myolake recording include --subject p01 --session day4 --yes")
  int include(@Mixin Choice choice) throws IOException {
    return mend("include", choice, RecordingSelection::include);
  }

  @Command(
      name = "set",
      description = "Change facts of recordings.",
      footer =
          "%nExample:%n  myolake recording set --subject p01 --session day3 rate=2000 unit=mV --yes")
  int set(
      @Mixin Choice choice,
      @Option(
              names = "--stream",
              paramLabel = "NAME",
              description =
                  "The one whose rate, unit, modality, layout or channels change. Default: the only one, or emg.")
          @Nullable String stream,
      @Parameters(
              paramLabel = "KEY=VALUE",
              arity = "1..*",
              description =
                  "study, subject, session, recording, visit, start, time_zone, device, placement, reference, label, position, muscles, rate, unit, modality or layout, as in a manifest; channels, their new names; or order, the present channels in their new order. An empty value takes the fact away.")
          Map<String, String> facts)
      throws IOException {
    return mend("set", choice, chosen -> chosen.set(facts, stream));
  }

  @Command(
      name = "end",
      description = "Close open recordings whose agent will not come back.",
      footer = "%nExample:%n  myolake recording end --subject p01 --yes")
  int end(@Mixin Choice choice) throws IOException {
    return mend("end", choice, RecordingSelection::end);
  }

  private int mend(String action, Choice choice, Function<RecordingSelection, Mending> change)
      throws IOException {
    CommandLine line = Objects.requireNonNull(spec.subcommands().get(action));
    if (choice.recordings.names().values().stream().allMatch(String::isEmpty)) {
      throw new ParameterException(
          line,
          "Missing --subject: choose recordings with any of --study, --subject, --session and --recording");
    }
    Mending.Summary summary;
    try {
      Mending mending = change.apply(myolake.home().recordings(choice.recordings.names()));
      summary = choice.yes ? mending.run(choice.reason) : mending.plan();
    } catch (IllegalArgumentException e) {
      throw new ParameterException(line, e.getMessage(), e);
    }
    MendingReport.write(myolake, action, summary, choice.yes, choice.format.isJson());
    if (choice.yes || summary.steps().isEmpty()) {
      return ExitCode.OK;
    }
    myolake.out().flush();
    myolake.console().say("This has changed nothing. Add --yes to do it");
    return ExitCode.USAGE;
  }
}
