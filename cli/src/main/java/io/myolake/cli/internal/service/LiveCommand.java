package io.myolake.cli.internal.service;

import io.myolake.cli.internal.RootCommand;
import io.myolake.runtime.LiveReader;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "live",
    description =
        "Print a study's windows and predictions as they are made, a line of JSON for each, until Ctrl-C.",
    footer = "%nExample:%n  myolake live --study stroke")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class LiveCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;

  @Option(names = "--study", paramLabel = "NAME", description = "The study. Default: default.")
  String study = RecordingId.DEFAULT_STUDY;

  @Option(
      names = "--lsl",
      paramLabel = "[HOST][:PORT]",
      arity = "0..1",
      fallbackValue = "127.0.0.1",
      description =
          "Send them as streams of Lab Streaming Layer instead. Only this computer sees them, unless HOST is 0.0.0.0.")
  @Nullable String lsl;

  @Spec CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    if (lsl != null) {
      try {
        myolake.home().liveAsLsl(study, lsl);
      } catch (IllegalArgumentException e) {
        throw new ParameterException(spec.commandLine(), e.getMessage(), e);
      }
      return ExitCode.OK;
    }
    myolake
        .home()
        .live(
            study,
            new LiveReader() {
              @Override
              public void ready() {
                myolake.console().say("Listening to study \"" + study + "\"");
              }

              @Override
              public void accept(List<String> windows) throws IOException {
                for (String window : windows) {
                  myolake.out().write(window + "\n");
                }
                myolake.out().flush();
              }
            });
    return ExitCode.OK;
  }
}
