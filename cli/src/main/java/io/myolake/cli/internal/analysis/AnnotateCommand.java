package io.myolake.cli.internal.analysis;

import io.myolake.agent.source.InputException;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.RunSummary;
import io.myolake.cli.output.Console;
import io.myolake.lakehouse.dataset.Annotation;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "annotate",
    description = "Load labels, continuous targets or facts about subjects from CSV.",
    footer = {
      "%nThe header says which kind a file holds:",
      "  subject,session,recording,start,end,label   labels; a position column may stand beside label",
      "  subject,session,recording,time,force,angle  targets",
      "  subject,date,group,score                    facts, from their dates on",
      "Times are ISO 8601, or seconds from the recording's start. The view annotated joins them to windows.",
      "%nExample:",
      "  myolake annotate force.csv --subject p01 --session day1"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class AnnotateCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "Each is loaded whole or not at all.")
  List<Path> files;

  @Option(names = "--study", paramLabel = "NAME", description = "For rows that name none.")
  String study = "";

  @Option(names = "--subject", paramLabel = "NAME", description = "Likewise.")
  String subject = "";

  @Option(names = "--session", paramLabel = "NAME", description = "Likewise.")
  String session = "";

  @Option(names = "--recording", paramLabel = "NAME", description = "Likewise.")
  String recording = "";

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Of a file that is not Unicode, such as windows-1251.")
  @Nullable Charset encoding;

  @Option(
      names = "--replace",
      description =
          "Remove what the file's subjects had of its kinds and names. Without this, the later counts where two overlap.")
  boolean replace;

  @Override
  public Integer call() throws IOException {
    Console console = myolake.console();
    int status = ExitCode.OK;
    for (Path file : files) {
      try {
        List<Annotation> annotations =
            myolake
                .home()
                .annotate(
                    file,
                    encoding,
                    Map.of(
                        "study",
                        study,
                        "subject",
                        subject,
                        "session",
                        session,
                        "recording",
                        recording),
                    replace ? Annotation.Replacing.ITS_KINDS : Annotation.Replacing.ITSELF);
        myolake.print(
            file
                + ": "
                + annotations.stream()
                    .collect(
                        Collectors.groupingBy(
                            Annotation::kind, TreeMap::new, Collectors.counting()))
                    .entrySet()
                    .stream()
                    .map(kind -> RunSummary.count(kind.getValue(), kind.getKey().toString()))
                    .collect(Collectors.joining(", "))
                + " of "
                + RunSummary.count(
                    annotations.stream().map(Annotation::subject).distinct().count(), "subject"));
      } catch (InputException e) {
        console.error(e.getMessage());
        status = Math.max(status, e.isWrongCall() ? ExitCode.USAGE : ExitCode.SOFTWARE);
      }
    }
    return status;
  }
}
