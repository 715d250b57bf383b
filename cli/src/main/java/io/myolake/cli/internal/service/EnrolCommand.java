package io.myolake.cli.internal.service;

import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.output.ResultFormat;
import io.myolake.infra.Access;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.sql.Query;
import io.myolake.runtime.Agents;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "enrol",
    description =
        "Give an agent a credential that may write to one study alone. Without a name, list who has one.",
    footer = {
      "%nExample:",
      "  myolake enrol band-07 --study stroke",
      "  myolake-agent --settings band-07.yaml --study stroke --subject p07 --device myo --port /dev/ttyACM0"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class EnrolCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "AGENT",
      arity = "0..1",
      description =
          "A name of letters, digits and hyphens, or the subject of its certificate, such as CN=band-07.")
  @Nullable String agent;

  @Option(names = "--study", paramLabel = "NAME", description = "The study. Default: default.")
  String study = RecordingId.DEFAULT_STUDY;

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description =
          "Bind it to this subject, so that no other credential can write as them; it may be given again.")
  List<String> subjects = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Where the agent's settings go. Default: AGENT.yaml.")
  @Nullable Path out;

  @Override
  public Integer call() throws IOException {
    Agents agents = myolake.home().agents();
    if (agent == null) {
      List<Access.Enrolled> enrolled = agents.enrolled();
      Query.Sink table = ResultFormat.TABLE.to(myolake.out());
      table.columns(List.of("study", "agent", "subjects"));
      Map<String, List<String>> bound = agents.boundSubjects();
      for (Access.Enrolled each : enrolled) {
        table.row(
            Arrays.asList(
                each.study(),
                each.agent(),
                String.join(", ", bound.getOrDefault(each.agent(), List.of()))));
      }
      table.end();
      return ExitCode.OK;
    }
    Path file =
        out != null
            ? out
            : Path.of(agent.replaceFirst("^CN=", "").replaceAll("[^A-Za-z0-9-]+", "_") + ".yaml");
    boolean secret;
    try {
      study = new RecordingId(study, "any", "any", "any").study();
      secret = agents.enrol(agent, study, subjects, file);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
    myolake.print(
        "Enrolled "
            + agent
            + " for study \""
            + study
            + "\". Take "
            + file
            + " to its computer, and start it with --settings"
            + (secret
                ? ". Keep the file secret"
                : ". Put its certificate and key beside that, as certificate.pem")
            + (subjects.isEmpty()
                ? ""
                : ". From now on, frames of "
                    + Found.list(subjects)
                    + " from a credential that is not bound to them go to rejects"));
    return ExitCode.OK;
  }
}
